/** The formula, its symbol keys, and the place of its mistake. */
import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import type { SheetProblem } from "../../engine/protocol";
import { formatMessage, t, type TextKey } from "../../i18n";
import { isHandheld } from "../../ui/layout";
import { Notation } from "./Value";
import { edit, sheet } from "./store";

const KEYS: [face: string, name: TextKey, typed?: string][] = [
  ["⊖", "homework.erosion"],
  ["⊕", "homework.dilation"],
  ["∘", "homework.opening"],
  ["•", "homework.closing"],
  ["(", "homework.bracket", "("],
  [")", "homework.bracket", ")"],
  ["A", "picture.title", "A"],
  ["B", "homework.elementKey", "B"],
  ["∪", "homework.union"],
  ["∩", "homework.intersection"],
  ["−", "homework.difference"],
  ["A^c", "homework.complement", "^c"],
  ["B\u0302", "homework.reflection", "\u0302"],
  ["⊛", "homework.hitOrMiss"],
  ["⊗", "homework.byCourse"],
  ["X_k", "homework.index", "_"],
];

interface Props {
  problem: SheetProblem | null;
  /** The formula that has the problem. */
  asked: string;
}

export function FormulaLine({ problem, asked }: Props): JSX.Element {
  const box = useRef<HTMLTextAreaElement>(null);
  const hasCaret = useRef(false);
  const { formula } = sheet.value;

  /** With nothing to type, it deletes. On a phone it leaves the keyboard as it is. */
  const press = (typed: string): void => {
    const field = box.current;
    if (!field) return;
    const { length } = field.value;
    const [start, end] = hasCaret.current ? [field.selectionStart, field.selectionEnd] : [length, length];
    const deleted =
      typed || start < end ? "" : (/(\s*\S\s*|\s+)$/u.exec(field.value.slice(0, start))?.[0] ?? "");
    field.setRangeText(typed, start - deleted.length, end, "end");
    edit({ formula: field.value });
    if (!isHandheld.value) field.focus();
  };
  const key = (face: string, name: TextKey, typed: string): JSX.Element => (
    <button
      key={face}
      type="button"
      class="captioned"
      onMouseDown={(event) => event.preventDefault()} // the caret stays in the formula
      onClick={() => press(typed)}
    >
      <Notation text={face} /> <span>{t(name)}</span>
    </button>
  );

  return (
    <section class="formula-line">
      <label>
        <h3>{t("homework.formula")}</h3>
        <textarea
          ref={box}
          dir="ltr"
          rows={Math.min(formula.split("\n").length, 8)}
          autocapitalize="off"
          autocomplete="off"
          autocorrect="off"
          spellcheck={false}
          placeholder="A ⊖ B"
          aria-describedby="formula-problem"
          value={formula}
          onFocus={() => (hasCaret.current = true)}
          onInput={(event) => edit({ formula: event.currentTarget.value })}
        />
      </label>
      <div class="symbol-keys" dir="ltr" role="group" aria-label={t("homework.keys")}>
        <div>{KEYS.map(([face, name, typed = ` ${face} `]) => key(face, name, typed))}</div>
        {key("⌫", "homework.delete", "")}
      </div>
      <div id="formula-problem" role="status">
        {problem && asked.trim() && (
          <div class="problem">
            {problem.span && <Place formula={asked} span={problem.span} />}
            <p>{formatMessage(problem.message)}</p>
          </div>
        )}
      </div>
    </section>
  );
}

function Place({ formula, span: [start, end] }: { formula: string; span: [number, number] }): JSX.Element {
  const part = (from: number, to?: number): string => Array.from(formula).slice(from, to).join("");
  return (
    <p class="notation" dir="ltr">
      {part(0, start).split("\n").pop()?.slice(-60)}
      <mark>{part(start, end).slice(0, 200) || " "}</mark>
      {part(end).split("\n")[0]?.slice(0, 60)}
    </p>
  );
}
