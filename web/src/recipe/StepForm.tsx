/** A step's form, made from its operation's entry in the catalogue. */
import type { JSX } from "preact";
import { ElementEditor } from "../element-editor/ElementEditor";
import { MatrixEditor } from "../element-editor/MatrixEditor";
import { TemplatesEditor } from "../element-editor/TemplatesEditor";
import { isOnHistogram, operationOf, type NumberParameter, type Parameter } from "../engine/catalogue";
import type { Scale, Step, StepState } from "../engine/protocol";
import { t, translate } from "../i18n";
import { INPUT, SECOND } from "../pictures/sources";
import { Checkbox, Field, Segmented, Select } from "../ui/controls";
import { lazy } from "../ui/lazy";
import { Slider } from "../ui/Slider";
import { Histogram } from "../viewer/Histogram";
import { editRecipe, recipe, work } from "../workbench/work";
import { changed, latestBefore, withParam } from "./edits";
import { applies, titleOf, valueOf } from "./labels";
import { pointsOf } from "./points";
import { PointsField } from "./PointsField";

const CodeField = lazy(async () => (await import("../code/CodeField")).CodeField);

interface Props {
  step: Step;
  index: number;
  state: StepState | undefined;
}

export function StepForm(props: Props): JSX.Element {
  const { summary, params, inputs } = operationOf(props.step);
  const level = params.find(isOnHistogram);
  const chosen = level && valueOf(props.step, level);
  const controls = (advanced: boolean): JSX.Element[] =>
    params
      .filter((parameter) => parameter.advanced === advanced && applies(props.step, parameter))
      .map((parameter) => <Control key={parameter.name} parameter={parameter} {...props} />);
  return (
    <div class="step-form">
      <p>{translate(summary)}</p>
      {inputs.length > 1 && <Inputs {...props} />}
      {level && props.state?.inputHistogram && (
        <Histogram
          counts={props.state.inputHistogram}
          title={t("viewer.previous")}
          level={typeof chosen === "number" ? chosen : null}
          onLevel={(value) =>
            editRecipe(
              (current) => withParam(current, props.step, level.name, value),
              `${props.step.id}.${level.name}`,
            )
          }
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

function Control({ step, state, parameter }: Props & { parameter: Parameter }): JSX.Element {
  const [label, help, value] = [
    translate(parameter.label),
    translate(parameter.help),
    valueOf(step, parameter),
  ];
  const isDragged = !["choice", "flag", "code"].includes(parameter.type);
  const onChange = (next: unknown): void =>
    editRecipe(
      (current) => withParam(current, step, parameter.name, next),
      isDragged ? `${step.id}.${parameter.name}` : undefined,
    );
  switch (parameter.type) {
    case "element":
    case "template": {
      const [cells, isTemplate] = [state?.elements[parameter.name], parameter.type === "template"];
      return (
        <>
          {parameter.default === null && (
            <Checkbox
              label={label}
              checked={value !== null}
              onChange={(on) => onChange(on ? "square:3" : null)}
            />
          )}
          {value !== null && <ElementEditor {...{ label, value, isTemplate, cells, onChange }} />}
        </>
      );
    }
    case "code":
      return <CodeField {...{ label, onChange }} code={String(value)} step={step.id} />;
    case "templates":
      return <TemplatesEditor {...{ label, value, onChange }} />;
    case "matrix":
      return <MatrixEditor presets={parameter.presets} {...{ label, help, value, onChange }} />;
    case "points":
      return <PointsField on={parameter.on} points={pointsOf(value)} {...{ label, help, onChange }} />;
    case "choice": {
      const options = parameter.options.map(
        (option) => [String(option.value), translate(option.label)] as const,
      );
      const choose = (text: string): void =>
        onChange(parameter.options.find((one) => String(one.value) === text)?.value);
      const Choice =
        options.length === 2 && options.every(([, text]) => text.length <= 18) ? Segmented : Select;
      return (
        <Field label={label} help={help}>
          <Choice value={String(value)} onChange={choose} {...{ label, options }} />
        </Field>
      );
    }
    case "flag":
      return (
        <Field label="" help={help}>
          <Checkbox checked={value === true} {...{ label, onChange }} />
        </Field>
      );
    case "number":
    case "level":
      return (
        <Field label="" help={help}>
          <Slider
            value={typeof value === "number" ? value : null}
            unit={translate(parameter.unit)}
            {...{ label, onChange, ...travelOf(parameter, state?.inputScale) }}
          />
        </Field>
      );
  }
}

function travelOf(parameter: NumberParameter, scale?: Scale): { range: [number, number]; step: number } {
  const isLevel = parameter.type === "level";
  const own = parameter.slider ?? [parameter.minimum ?? 0, parameter.maximum ?? 100];
  const [low, high] = isLevel ? [scale?.low ?? 0, scale?.high ?? 255] : own;
  const step = parameter.whole ? 1 : Math.min(1, 10 ** Math.floor(Math.log10((high - low) / 100)));
  return { range: [Math.floor(low / step) * step, high], step };
}
