/** The student's answer for one result, and the verdict on it. */
import { Check, X } from "lucide-preact";
import type { JSX } from "preact";
import type { Exercise, Pixel, Requests, SheetResult, Size } from "../../engine/protocol";
import { formatMessage, t } from "../../i18n";
import { resized } from "../../state/work/matrix";
import { Button } from "../../ui/controls";
import { useDelayedFlag } from "../../ui/hooks";
import { Entry } from "./Entry";
import { useForExercise, useReply, useScrolledIntoView } from "./hooks";
import { matrixText } from "./notation";
import { textOf } from "./sheet";
import { setAnswer, sheet } from "./store";

interface Props {
  exercise: Exercise;
  result: SheetResult;
  onExplain: (cell: Pixel) => void;
}

export function Answer({ exercise, result, onExplain }: Props): JSX.Element {
  const { text: at, value } = result;
  const text = textOf(sheet.value.answers, at);
  const blank = "size" in value && value.cells.length > 0 ? value : null;
  // A grid that nobody has painted is the empty set, which can be the right answer.
  const answer =
    text.trim() || blank?.type !== "binary" ? text : matrixText(resized([], blank.size), true, null);
  const frame = { size: blank?.size ?? ([0, 0] as Size), first: blank?.first ?? ([0, 0] as Pixel) };
  const { value: read } = useReply(
    "homework_read",
    value.type === "number" ? null : { text, course: exercise.course, ...frame },
    `read ${at}`,
  );
  // A table's values are shown as cells, so that wrong ones can be marked. It may also be written as y = 2x + 1.
  const reading = read && (blank ? read : { ...read, problem: null, notes: [] });
  const hasItsSize =
    !text.trim() || (read?.value && "size" in read.value && String(read.value.size) === String(blank?.size));

  const [handedIn, handIn] = useForExercise<Requests["homework_check"]["args"]>(exercise);
  const checked = useReply("homework_check", handedIn?.answer === answer ? handedIn : null);
  const verdict = checked.isCurrent ? checked.value : undefined;
  // While the student corrects one cell, the other marks stay.
  const [kept, keep] = useForExercise<Pixel[]>(exercise);
  const wrong = verdict?.wrong ?? kept ?? [];
  const enter = (typed: string, cell?: Pixel): void => {
    keep(cell ? wrong.filter((one) => String(one) !== String(cell)) : null);
    setAnswer(at, typed);
  };
  const firstWrong = blank && hasItsSize && verdict?.wrong[0];
  const isSlow = useDelayedFlag(!checked.isCurrent);
  const box = useScrolledIntoView(verdict ?? checked.error);

  return (
    <>
      <div class="answer" role="group" aria-label={t("exercise.yours")}>
        <small>{t(blank && blank.type !== "binary" ? "homework.yoursWithGaps" : "exercise.yours")}</small>
        <Entry
          name={t("exercise.yours")}
          role="answer"
          text={text}
          reading={reading}
          blank={blank}
          placeholder={t(
            blank
              ? "homework.typeRows"
              : value.type === "number"
                ? "homework.typeNumber"
                : "homework.typeTable",
          )}
          wrong={wrong}
          onText={enter}
        >
          <Button
            label={t("exercise.check")}
            primary
            disabled={!answer.trim()}
            onClick={() => handIn({ exercise, at, answer })}
          />
        </Entry>
      </div>
      <div ref={box} class="verdict" role="status" data-right={verdict?.isRight}>
        {isSlow && <small>{t("engine.working")}</small>}
        {checked.error && <p class="problem">{checked.error}</p>}
        {verdict && (
          <div>
            <strong>
              {verdict.isRight ? <Check aria-hidden /> : <X aria-hidden />}
              {formatMessage(verdict.heading)}
            </strong>
            {verdict.messages.map((message, index) => (
              <p key={index}>{formatMessage(message)}</p>
            ))}
            {firstWrong && <Button label={t("exercise.why")} onClick={() => onExplain(firstWrong)} />}
          </div>
        )}
      </div>
    </>
  );
}
