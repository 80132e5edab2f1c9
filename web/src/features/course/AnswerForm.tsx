/** Where the student answers, by the form that the question asks for. */
import type { JSX } from "preact";
import { useId, useRef } from "preact/hooks";
import { operationOf } from "../../engine/catalogue";
import type { AnswerSteps, ExerciseAnswer, Question, Size } from "../../engine/protocol";
import { t, translate } from "../../i18n";
import { withNumber } from "../../state/work/matrix";
import { Select } from "../../ui/controls";
import { lazy } from "../../ui/lazy";
import { NumberGrid } from "../../widgets/element-editor/NumberGrid";
import { CellGrid, TouchHint } from "../../widgets/grid/CellGrid";

const Editor = lazy(async () => (await import("../../widgets/code/Editor")).Editor);

interface Props {
  question: Question;
  answer: ExerciseAnswer;
  wrong: Size[];
  failedLine?: number;
  onChange: (answer: ExerciseAnswer) => void;
  onSubmit: () => void;
}

export const titleOfOp = (op: string): string => translate(operationOf({ op }).title);

export function AnswerForm({ question, answer, wrong, failedLine, onChange, onSubmit }: Props): JSX.Element {
  const { form, size, origin, operations = [] } = question;
  const [label, name] = [t("exercise.yours"), useId()];
  // Several cells can be painted between two renders, so each starts from the latest.
  const cells = useRef<number[][]>([]);
  cells.current = answer as number[][];
  const set = (place: Size, value: number): void =>
    onChange((cells.current = withNumber(cells.current, place, value)));
  switch (form) {
    case "paint":
    case "numbers":
      return (
        <div class="drawn answer-grid" style={{ "--columns": size?.[1] }}>
          <strong aria-hidden>{label}</strong>
          {form === "paint" ? (
            <CellGrid
              label={label}
              rows={cells.current.map((row) => row.join(""))}
              letters="01"
              origin={origin}
              wrong={wrong}
              onPaint={(place, letter) => set(place, Number(letter))}
            />
          ) : (
            <NumberGrid
              grid={{ shape: size ?? [1, 1], cells: cells.current.flat() }}
              wrong={wrong}
              labelOf={(place) => t("exercise.cell", place)}
              onNumber={set}
            />
          )}
          {form === "paint" && <TouchHint />}
        </div>
      );
    case "text":
      return (
        <label class="drawn">
          <strong>{label}</strong>
          <input
            type="text"
            dir="ltr"
            inputMode="numeric"
            value={answer as string}
            onInput={(event) => onChange(event.currentTarget.value)}
            onKeyDown={(event) => event.key === "Enter" && onSubmit()}
          />
        </label>
      );
    case "choice":
      return (
        <div class="answer-choices" role="radiogroup" aria-label={label}>
          {operations.map((op) => (
            <label key={op} class="checkbox">
              <input type="radio" name={name} checked={answer === op} onChange={() => onChange(op)} />
              {titleOfOp(op)}
            </label>
          ))}
        </div>
      );
    case "steps":
      return <Steps question={question} steps={answer as AnswerSteps} onChange={onChange} />;
    case "code":
      return (
        <Editor
          label={label}
          code={answer as string}
          failedLine={failedLine}
          onChange={onChange}
          onRun={onSubmit}
        />
      );
  }
}

function Steps(props: {
  question: Question;
  steps: AnswerSteps;
  onChange: (steps: AnswerSteps) => void;
}): JSX.Element {
  const {
    question: { operations = [], elements = [], most = 1 },
    steps,
  } = props;
  return (
    <div class="answer-steps">
      {Array.from({ length: Math.min(steps.length + 1, most) }, (_, at) => {
        const [op, element] = steps[at] ?? ["", elements[0] ?? ""];
        const put = (step: AnswerSteps[number]): void =>
          props.onChange([...steps.slice(0, at), step, ...steps.slice(at + 1)].filter(([name]) => name));
        return [
          <Select
            key={at}
            label={t("exercise.step", { number: at + 1 })}
            value={op}
            options={[["", t("exercise.noStep")], ...operations.map((one) => [one, titleOfOp(one)] as const)]}
            onChange={(next) => put([next, element])}
          />,
          op && (
            <Select
              key={`${at}e`}
              label={t("exercise.element", { number: at + 1 })}
              value={element}
              options={elements.map((one) => [one, one] as const)}
              onChange={(next) => put([op, next])}
            />
          ),
        ];
      })}
    </div>
  );
}
