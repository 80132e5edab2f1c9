/** One result of the formula: the student's answer, the right value, and a cell's calculation. */
import { useSignal } from "@preact/signals";
import { Eye, EyeOff, Pencil, X } from "lucide-preact";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import type { CellCalculation, Exercise, Pixel, SheetResult } from "../../engine/protocol";
import { formatMessage, t } from "../../i18n";
import { Button } from "../../ui/controls";
import { Calculation } from "../../widgets/calculation/Calculation";
import { Answer } from "./Answer";
import { useForExercise, useReply, useScrolledIntoView } from "./hooks";
import { resultTitle } from "./notation";
import { textOf } from "./sheet";
import { sheet, showsSolution } from "./store";
import { Notation, Value } from "./Value";

interface Props {
  exercise: Exercise;
  result: SheetResult;
  isLast: boolean;
  /** Hears which calculation is open. */
  onCalculation: (calculation?: CellCalculation) => void;
}

export function Result({ exercise, result, isLast, onCalculation }: Props): JSX.Element {
  const [isRevealed, reveal] = useForExercise<boolean>(exercise);
  const [cell, choose] = useForExercise<Pixel>(exercise);
  const wantsToAnswer = useSignal(false);
  const isAnswering =
    !showsSolution.value &&
    (isLast || wantsToAnswer.value || textOf(sheet.value.answers, result.text) !== "");
  const isShown = showsSolution.value || isRevealed;

  const explained = useReply(
    "homework_explain",
    cell && { exercise, at: result.text, cell },
    `explain ${result.text}`,
  );
  const calculation = explained.value;
  useEffect(() => onCalculation(calculation), [calculation]);
  useEffect(() => choose(null), [showsSolution.value]);
  const box = useScrolledIntoView(calculation);

  const revealing = !showsSolution.value && (
    <Button
      icon={isShown ? EyeOff : Eye}
      label={t(isShown ? "homework.hide" : "exercise.show")}
      showsLabel
      quiet
      onClick={() => reveal(!isShown)}
    />
  );
  return (
    <li
      class="result"
      data-wide={isAnswering || !showsSolution.value || calculation ? "" : undefined}
      aria-label={result.text}
    >
      <header>
        <h4>
          <Notation text={resultTitle(result)} />
        </h4>
        {!showsSolution.value && !isAnswering && (
          <Button
            icon={Pencil}
            label={t("homework.enter")}
            showsLabel
            quiet
            onClick={() => (wantsToAnswer.value = true)}
          />
        )}
        {revealing}
      </header>
      <div class="sheet-row">
        {isAnswering && <Answer exercise={exercise} result={result} onExplain={choose} />}
        {isShown && (
          <div class="right-answer">
            {isAnswering && <small>{t("homework.rightAnswer")}</small>}
            <Value label={result.text} value={result.value} chosen={cell} onChoose={choose} />
          </div>
        )}
        {explained.error && <p class="problem">{explained.error}</p>}
        {calculation && (
          <div ref={box} class="cell-calculation">
            <header>
              <strong role="status">{formatMessage(calculation.heading)}</strong>
              <Button icon={X} label={t("dialog.close")} quiet onClick={() => choose(null)} />
            </header>
            {calculation.note && <small>{formatMessage(calculation.note)}</small>}
            <Calculation stages={calculation.stages} />
          </div>
        )}
      </div>
    </li>
  );
}
