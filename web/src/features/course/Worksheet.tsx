/** The exercises on paper, in numbered variants, with their answer keys. */
import { useSignal } from "@preact/signals";
import { Printer } from "lucide-preact";
import type { JSX } from "preact";
import type { AnswerSteps, Question } from "../../engine/protocol";
import { formatMessage, t } from "../../i18n";
import { Button, Field } from "../../ui/controls";
import { useLoaded } from "../../ui/hooks";
import { clamp } from "../../ui/numbers";
import { NumberBox } from "../../ui/Slider";
import { titleOfOp } from "./AnswerForm";
import { Panels } from "./Exercise";
import type { Library } from "./library";
import { Panel } from "./Panel";
import { exerciseTitle, fetchQuestion } from "./questions";

const MOST_VARIANTS = 40;

interface Props {
  title: string;
  exercises: string[];
  library: Library;
  onClose: () => void;
}

export function Worksheet({ title, exercises, library, onClose }: Props): JSX.Element {
  const [count, series] = [useSignal(2), useSignal(1)];
  const variant = (_: unknown, at: number): Promise<Question[]> =>
    Promise.all(exercises.map((id) => fetchQuestion({ id, seed: 100 * series.value + at + 1 })));
  const { value: variants = [], error } = useLoaded(
    () => Promise.all(Array.from({ length: count.value }, variant)),
    [count.value, series.value],
  );
  const box = (label: string, number: typeof count, most: number): JSX.Element => (
    <Field label={label}>
      <NumberBox
        label={label}
        value={number.value}
        step={1}
        onChange={(next) => (number.value = clamp(Math.round(next ?? 1), 1, most))}
      />
    </Field>
  );
  const pages = (isKey: boolean): JSX.Element[] =>
    variants.map((questions, at) => (
      <section key={at} class="sheet lesson">
        <h2>{title}</h2>
        <p>
          <strong>
            {t(isKey ? "teacher.key" : "teacher.variant", { number: `${series.value}.${at + 1}` })}
          </strong>{" "}
          {!isKey && t("teacher.name")}
        </p>
        <ol>
          {questions.map((question, index) => (
            <li key={index}>
              <strong>{exerciseTitle(exercises[index] ?? "", library)}</strong>
              {isKey ? <Solution question={question} /> : <Blank question={question} />}
            </li>
          ))}
        </ol>
      </section>
    ));
  return (
    <div class="worksheet">
      <div class="exercise-actions">
        {box(t("teacher.variants"), count, MOST_VARIANTS)}
        {box(t("teacher.firstSeed"), series, 9999)}
        <Button icon={Printer} label={t("teacher.print")} showsLabel primary onClick={() => print()} />
        <Button label={t("teacher.back")} onClick={onClose} />
      </div>
      {error || exercises.length === 0 ? (
        <p class="problem">{error ?? t("teacher.noExercises")}</p>
      ) : (
        [pages(false), pages(true)]
      )}
    </div>
  );
}

function Blank({
  question: { prompt, panels, size, origin, start, operations, elements },
}: {
  question: Question;
}): JSX.Element {
  const texts = size && Array.from({ length: size[0] }, () => Array<string>(size[1]).fill(""));
  return (
    <>
      <p>{formatMessage(prompt)}</p>
      {operations && (
        <p>{[operations.map(titleOfOp).join(" · "), elements?.join(" · ")].filter(Boolean).join("; ")}</p>
      )}
      <div class="drawn-row">
        <Panels panels={panels} />
        {texts && <Panel title={t("exercise.yours")} content={{ size, texts, origin }} />}
      </div>
      {start ? (
        <pre dir="ltr">{`${start.split("\n")[0] ?? ""}${"\n".repeat(12)}`}</pre>
      ) : (
        !texts && <p class="answer-line">{t("exercise.yours")}</p>
      )}
    </>
  );
}

function Solution({ question: { form, solutionPanel, solution } }: { question: Question }): JSX.Element {
  if (solutionPanel) return <Panel title={t("exercise.answer")} content={solutionPanel} />;
  if (form === "steps")
    return (
      <p>{(solution as AnswerSteps).map(([op, element]) => `${titleOfOp(op)} ${element}`).join("; ")}</p>
    );
  return form === "choice" ? (
    <p>{titleOfOp(solution as string)}</p>
  ) : (
    <pre dir="ltr">{solution as string}</pre>
  );
}
