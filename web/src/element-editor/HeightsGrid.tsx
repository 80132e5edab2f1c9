/** A non-flat element, with a box to type each height in. */
import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { Cells, Size } from "../engine/protocol";
import { formatValue, t } from "../i18n";

interface Props {
  grid: Cells;
  /** NaN puts the cell outside the element. */
  onHeight: (place: Size, height: number) => void;
}

export function HeightsGrid({ grid: { shape, origin, cells }, onHeight }: Props): JSX.Element {
  // The box being typed in keeps its text, so that "-" or "1." is not rewritten halfway.
  const typed = useSignal<{ at: number; text: string } | null>(null);
  return (
    <div class="heights" dir="ltr" style={{ "--columns": shape[1] }}>
      {Array.from(cells, (height, at) => {
        const [row, column] = [Math.floor(at / shape[1]), at % shape[1]];
        return (
          <input
            key={at}
            type="text"
            placeholder=" "
            aria-label={t("element.heightAt", { row, column })}
            data-origin={(row === origin[0] && column === origin[1]) || undefined}
            value={
              typed.value?.at === at ? typed.value.text : Number.isNaN(height) ? "" : formatValue(height, 3)
            }
            onFocus={(event) => event.currentTarget.select()}
            onBlur={() => (typed.value = null)}
            onInput={({ currentTarget: { value: text } }) => {
              typed.value = { at, text };
              const number = Number(text.replace(",", ".").replace("−", "-"));
              if (text.trim() === "") onHeight([row, column], NaN);
              else if (Number.isFinite(number)) onHeight([row, column], number);
            }}
          />
        );
      })}
    </div>
  );
}
