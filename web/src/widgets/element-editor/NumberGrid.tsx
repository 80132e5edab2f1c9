/** A box to type each number in: the pixels of a picture, the values of an element or a mask. */
import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { ElementCells, Size } from "../../engine/protocol";
import { formatValue } from "../../i18n";
import { typedNumber } from "../../ui/numbers";

interface Props {
  grid: Pick<ElementCells, "shape" | "cells"> & { origin?: Size };
  labelOf: (place: { row: number; column: number }) => string;
  /** Cells to mark as mistakes. */
  wrong?: Size[];
  /** Whether a phone may show a keyboard without a minus sign. */
  isUnsigned?: boolean;
  /** An emptied box gives NaN. */
  onNumber: (place: Size, value: number) => void;
}

const ROWS_MOVED: Partial<Record<string, number>> = { ArrowUp: -1, ArrowDown: 1, Enter: 1 };

export function NumberGrid({
  grid: { shape, origin, cells },
  labelOf,
  wrong = [],
  isUnsigned,
  onNumber,
}: Props): JSX.Element {
  // The box being typed in keeps its text, so that "-" or "1." is not rewritten halfway.
  const typed = useSignal<{ at: number; text: string } | null>(null);
  const texts = Array.from(cells, (value) =>
    value === null || Number.isNaN(value) ? "" : formatValue(value),
  );
  const letters = Math.max(3, ...texts.map(({ length }) => length));
  return (
    <div class="number-grid" dir="ltr" style={{ "--columns": shape[1], "--letters": letters }}>
      {texts.map((shown, at) => {
        const [row, column] = [Math.floor(at / shape[1]), at % shape[1]];
        return (
          <input
            key={at}
            type="text"
            inputMode={isUnsigned ? "decimal" : undefined}
            placeholder=" "
            aria-label={labelOf({ row, column })}
            data-origin={(row === origin?.[0] && column === origin[1]) || undefined}
            aria-invalid={wrong.some((one) => one[0] === row && one[1] === column) || undefined}
            value={typed.value?.at === at ? typed.value.text : shown}
            onFocus={(event) => event.currentTarget.select()}
            onBlur={() => (typed.value = null)}
            onKeyDown={(event) => {
              const moved = ROWS_MOVED[event.key];
              if (!moved) return;
              event.preventDefault();
              event.currentTarget.parentElement?.querySelectorAll("input")[at + moved * shape[1]]?.focus();
            }}
            onInput={({ currentTarget: { value: text } }) => {
              typed.value = { at, text };
              const number = typedNumber(text);
              if (text.trim() === "") onNumber([row, column], NaN);
              else if (Number.isFinite(number)) onNumber([row, column], number);
            }}
          />
        );
      })}
    </div>
  );
}
