/** One step of the list: its handle, thumbnail, switch, messages and, when chosen, its form. */
import { CircleAlert, GripVertical } from "lucide-preact";
import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { operationOf } from "../../engine/catalogue";
import type { Step } from "../../engine/protocol";
import { formatCount, formatValue, formatMessage, t, translate, type Message } from "../../i18n";
import { askForPicture } from "../../state/actions/missing-pictures";
import { allows } from "../../state/page/embed";
import { isExplaining } from "../../state/view/explanation";
import { adaptRecipe, scene, selectStep, selectedStep } from "../../state/view/scene";
import { extraPictures } from "../../state/work/edits";
import { settingsOf, titleOf } from "../../state/work/labels";
import { recipe, work } from "../../state/work/work";
import { Button, Thumbnail } from "../../ui/controls";
import { isHandheld, isPortrait } from "../../ui/layout";
import { useStepFocus } from "./focus";
import { dragOf, gripHandlers } from "./reorder";
import { StepForm } from "./StepForm";
import { StepTools } from "./StepTools";

export function StepCard({ step, index }: { step: Step; index: number }): JSX.Element {
  const card = useRef<HTMLLIElement>(null);
  const { steps = [], error, convertible } = scene.value ?? {};
  const state = steps.find(({ id }) => id === step.id);
  const problem = error?.step && steps[error.step - 1] === state ? error : null;
  const [isOpen, isOn] = [selectedStep.value === step.id, step.enabled !== false];
  const title = titleOf(recipe.value, step.id);
  const { drop, offset } = dragOf(index);
  useEffect(() => {
    // Upright, the explanation lies above the steps, and is what a link to both means to show.
    if (isOpen && !(isPortrait.peek() && isExplaining.peek()))
      card.current?.scrollIntoView({ block: "nearest" });
  }, [isOpen]);
  useStepFocus(step.id, card);
  const absent = extraPictures(recipe.value).find(
    (name) => step.inputs?.includes(name) && !work.value.pictures[name],
  );
  return (
    <li
      ref={card}
      class="step"
      aria-label={title}
      data-open={isOpen || undefined}
      data-off={!isOn || undefined}
      data-drop={drop}
      data-dragged={offset !== undefined || undefined}
      style={{ translate: offset === undefined ? "" : `0 ${offset}px` }}
    >
      <div class="step-head">
        <button
          type="button"
          class="grip"
          hidden={!allows("steps") || isHandheld.value}
          aria-label={t("step.move")}
          title={t("step.moveHint")}
          {...gripHandlers(index)}
        >
          <GripVertical aria-hidden />
        </button>
        <button
          type="button"
          class="step-name"
          aria-expanded={isOpen}
          onClick={() => selectStep(isOpen ? null : step.id)}
        >
          <Thumbnail source={isOn ? state?.summary?.thumbnail : undefined} />
          <span>
            <strong>{title}</strong> <small>{isOn ? settingsOf(recipe.value, step) : t("step.isOff")}</small>
          </span>
        </button>
        {allows("steps") && <StepTools step={step} index={index} />}
      </div>
      {isOpen && (allows("params") || step.op === "python") && <StepForm {...{ step, index, state }} />}
      {problem && (
        <div class="step-error" role="alert" data-code={step.op === "python" || undefined}>
          <CircleAlert aria-hidden />
          <div>
            <p>{placed(step, problem.parameter, formatMessage(withTitles(step, problem.message)))}</p>
            {step.op === "python" && !isOpen && (
              <Button label={t("code.read")} onClick={() => selectStep(step.id)} />
            )}
            {absent && <Button label={t("picture.openOther")} onClick={() => askForPicture(absent)} />}
            {convertible && <Button label={t("step.convert")} onClick={adaptRecipe} />}
          </div>
        </div>
      )}
      {state?.measured != null && (
        <p class="step-note" data-measured>
          {typeof state.measured === "number"
            ? t("results.number", { value: formatValue(state.measured) })
            : t("results.rows", { count: formatCount(state.measured.rows) })}
        </p>
      )}
      {state?.notes?.map((note) => (
        <p key={note.template} class="step-note" data-code={step.op === "python" || undefined}>
          {formatMessage(note)}
        </p>
      ))}
    </li>
  );
}

/** Python names a step's inputs by their ids, which the page does not show. */
function withTitles({ inputs = [] }: Step, { template, values }: Message): Message {
  const named = inputs.find((name) => values.name === `“${name}”`);
  const isStep = recipe.value.steps.some(({ id }) => id === named);
  return {
    template,
    values: named && isStep ? { ...values, name: `“${titleOf(recipe.value, named)}”` } : values,
  };
}

/** A message about a number says which; those about elements and pictures do so by themselves. */
function placed(step: Step, name: string | null, message: string): string {
  const parameter = operationOf(step).params.find((one) => one.name === name);
  const isNumber = parameter?.type === "number" || parameter?.type === "level";
  return isNumber ? t("error.atParameter", { label: translate(parameter.label), message }) : message;
}
