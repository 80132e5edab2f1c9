import { useSignal } from "@preact/signals";
import type { InputHTMLAttributes, JSX } from "preact";
import { useRef } from "preact/hooks";
import { t } from "../i18n";
import { useDrag } from "./drag";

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

const THUMB_PIXELS = 16;

type RangeProps = Pick<
  InputHTMLAttributes,
  "aria-label" | "aria-valuetext" | "dir" | "step" | "onKeyDown"
> & {
  min: number;
  max: number;
  value: number;
  onValue: (value: number) => void;
};

/** Left to itself, a range input jumps to a finger that only lands on it to scroll. */
export function Range({ onValue, ...input }: RangeProps): JSX.Element {
  const isTouched = useRef(false);
  const dragging = useDrag<HTMLInputElement>({
    isNative: true,
    onPress({ across }, range) {
      const share = (across * range.clientWidth - THUMB_PIXELS / 2) / (range.clientWidth - THUMB_PIXELS);
      const along = getComputedStyle(range).direction === "rtl" ? 1 - share : share;
      range.valueAsNumber = input.min + along * (input.max - input.min); // which rounds and clamps it
      onValue(range.valueAsNumber);
    },
  });
  const release = (): void => void (isTouched.current = false);
  return (
    <input
      type="range"
      {...input}
      {...dragging}
      onPointerDownCapture={({ pointerType }) => (isTouched.current = pointerType === "touch")}
      onTouchEnd={release}
      onTouchCancel={release}
      onInput={({ currentTarget: range }) => {
        if (isTouched.current) range.valueAsNumber = input.value;
        else onValue(range.valueAsNumber);
      }}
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
      <Range
        aria-label={box.label}
        min={range[0]}
        max={range[1]}
        step={box.step}
        value={box.value ?? (range[0] + range[1]) / 2}
        onValue={box.onChange}
      />
      <NumberBox {...box} />
    </div>
  );
}
