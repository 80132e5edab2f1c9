import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { t } from "../i18n";

interface NumberProps {
  label: string;
  value: number | null;
  step: number;
  /** An emptied box gives null. */
  onChange: (value: number | null) => void;
}

/** While it has the focus it shows what was typed, so that "1." or "-" is not rewritten halfway. */
export function NumberBox({ label, value, step, onChange }: NumberProps): JSX.Element {
  const typed = useSignal<string | null>(null);
  return (
    <input
      type="number"
      aria-label={label}
      step={step === 1 ? 1 : "any"}
      placeholder={t("form.auto")}
      value={typed.value ?? value ?? ""}
      onInput={({ currentTarget: box }) => {
        typed.value = box.value;
        if (!box.validity.badInput) onChange(box.value === "" ? null : box.valueAsNumber);
      }}
      onBlur={() => (typed.value = null)}
    />
  );
}

/** The box beside the slider takes values beyond the slider's range too. */
export function Slider({
  range,
  unit,
  ...box
}: NumberProps & { range: [number, number]; unit?: string }): JSX.Element {
  return (
    <div class="slider">
      <span aria-hidden>{unit ? t("form.withUnit", { label: box.label, unit }) : box.label}</span>
      <input
        type="range"
        aria-label={box.label}
        min={range[0]}
        max={range[1]}
        step={box.step}
        value={box.value ?? (range[0] + range[1]) / 2}
        onInput={(event) => box.onChange(event.currentTarget.valueAsNumber)}
      />
      <NumberBox {...box} />
    </div>
  );
}
