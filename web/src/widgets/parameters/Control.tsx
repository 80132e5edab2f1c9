/** The control for one parameter, by its type. */
import type { JSX } from "preact";
import type { NumberParameter, Parameter } from "../../engine/catalogue";
import type { Scale, Step, StepState } from "../../engine/protocol";
import { translate } from "../../i18n";
import { pointsOf } from "../../state/view/points";
import { valueOf } from "../../state/work/labels";
import { Checkbox, Field, Segmented, Select } from "../../ui/controls";
import { lazy } from "../../ui/lazy";
import { Slider } from "../../ui/Slider";
import { ElementEditor } from "../element-editor/ElementEditor";
import { MatrixEditor } from "../element-editor/MatrixEditor";
import { TemplatesEditor } from "../element-editor/TemplatesEditor";
import { PointsField } from "./PointsField";

const CodeField = lazy(async () => (await import("../code/CodeField")).CodeField);

interface Props {
  step: Step;
  state: Pick<StepState, "elements" | "inputScale"> | undefined;
  parameter: Parameter;
  onChange: (value: unknown) => void;
}

export function Control({ step, state, parameter, onChange }: Props): JSX.Element {
  const [label, help, value] = [
    translate(parameter.label),
    translate(parameter.help),
    valueOf(step, parameter),
  ];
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
