/** A box to type each number in: the values of an element, or the weights of a mask. */
import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { Cells, Size } from "../engine/protocol";
import { formatValue } from "../i18n";

interface Props {
  grid: Pick<Cells, "shape" | "cells"> & { origin?: Size };
  labelOf: (place: { row: number; column: number }) => string;
  /** An emptied box gives NaN. */
  onNumber: (place: Size, value: number) => void;
}

export function NumberGrid({ grid: { shape, origin, cells }, labelOf, onNumber }: Props): JSX.Element {
  // The box being typed in keeps its text, so that "-" or "1." is not rewritten halfway.
  const typed = useSignal<{ at: number; text: string } | null>(null);
  return (
    <div class="number-grid" dir="ltr" style={{ "--columns": shape[1] }}>
      {Array.from(cells, (value, at) => {
        const [row, column] = [Math.floor(at / shape[1]), at % shape[1]];
        return (
          <input
            key={at}
            type="text"
            placeholder=" "
            aria-label={labelOf({ row, column })}
            data-origin={(row === origin?.[0] && column === origin[1]) || undefined}
            value={
              typed.value?.at === at ? typed.value.text : Number.isNaN(value) ? "" : formatValue(value, 3)
            }
            onFocus={(event) => event.currentTarget.select()}
            onBlur={() => (typed.value = null)}
            onInput={({ currentTarget: { value: text } }) => {
              typed.value = { at, text };
              const number = Number(text.replace(",", ".").replace("−", "-"));
              if (text.trim() === "") onNumber([row, column], NaN);
              else if (Number.isFinite(number)) onNumber([row, column], number);
            }}
          />
        );
      })}
    </div>
  );
}
