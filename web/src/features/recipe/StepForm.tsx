/** A step's form, made from its operation's entry in the catalogue. */
import type { JSX } from "preact";
import { isOnHistogram, operationOf, type Parameter } from "../../engine/catalogue";
import type { Step, StepState } from "../../engine/protocol";
import { t, translate } from "../../i18n";
import { changed, latestBefore, withParam } from "../../state/work/edits";
import { applies, titleOf, valueOf } from "../../state/work/labels";
import { INPUT, SECOND } from "../../state/work/sources";
import { editRecipe, recipe, work } from "../../state/work/work";
import { Field, Select } from "../../ui/controls";
import { Histogram } from "../../widgets/drawing/Histogram";
import { Control } from "../../widgets/parameters/Control";

interface Props {
  step: Step;
  index: number;
  state: StepState | undefined;
}

function changer(step: Step, { type, name }: Parameter): (value: unknown) => void {
  const gesture = ["choice", "flag", "code"].includes(type) ? undefined : `${step.id}.${name}`;
  return (value) => editRecipe((current) => withParam(current, step, name, value), gesture);
}

export function StepForm(props: Props): JSX.Element {
  const { summary, params, inputs } = operationOf(props.step);
  const level = params.find(isOnHistogram);
  const chosen = level && valueOf(props.step, level);
  const controls = (advanced: boolean): JSX.Element[] =>
    params
      .filter((parameter) => parameter.advanced === advanced && applies(props.step, parameter))
      .map((parameter) => (
        <Control
          key={parameter.name}
          parameter={parameter}
          {...props}
          onChange={changer(props.step, parameter)}
        />
      ));
  return (
    <div class="step-form">
      <p>{translate(summary)}</p>
      {inputs.length > 1 && <Inputs {...props} />}
      {level && props.state?.inputHistogram && (
        <Histogram
          counts={props.state.inputHistogram}
          title={t("viewer.previous")}
          level={typeof chosen === "number" ? chosen : null}
          onLevel={changer(props.step, level)}
        />
      )}
      {controls(false)}
      {(inputs.length === 1 || params.some(({ advanced }) => advanced)) && (
        <details>
          <summary>{t("form.more")}</summary>
          <div>
            {controls(true)}
            {inputs.length === 1 && <Inputs {...props} />}
          </div>
        </details>
      )}
    </div>
  );
}

function Inputs({ step, index }: Props): JSX.Element {
  const slots = operationOf(step).inputs;
  const earlier = recipe.value.steps.slice(0, index).map(({ id }) => id);
  const names = new Set([
    INPUT,
    ...earlier,
    ...Object.keys(work.value.pictures),
    SECOND,
    ...(step.inputs ?? []),
  ]);
  const choose = (slot: number, name: string): void => {
    const inputs = [...(step.inputs ?? [latestBefore(recipe.value, index)])];
    inputs[slot] = name;
    const named = inputs.filter(Boolean);
    editRecipe((current) => changed(current, step.id, { inputs: named.length > 0 ? named : undefined }));
  };
  return (
    <>
      {slots.map((slot, at) => {
        const label = slots.length > 1 ? translate(slot.label) : t("form.reads");
        const value = step.inputs?.[at] ?? "";
        const mayBeUnnamed = value === "" || !slot.required || (step.inputs?.length ?? 0) < 2;
        const unnamed = mayBeUnnamed ? [["", t(at === 0 ? "form.previous" : "form.none")] as const] : [];
        const options = [
          ...unnamed,
          ...[...names].map((name) => [name, titleOf(recipe.value, name)] as const),
        ];
        return (
          <Field key={slot.name} label={label} help={translate(slot.help)}>
            <Select {...{ label, value, options }} onChange={(name) => choose(at, name)} />
          </Field>
        );
      })}
    </>
  );
}
