/** A small grid to paint by pointer or keyboard, for pictures and elements alike. */
import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useMemo, useRef } from "preact/hooks";
import type { Size } from "../../engine/protocol";
import { language, t } from "../../i18n";
import { useDrag, type Spot } from "../../ui/drag";
import { isHandheld } from "../../ui/layout";
import { ARROWS, clamp } from "../../ui/numbers";
import { NumberBox } from "../../ui/Slider";
import "./cell-grid.css";

interface Props {
  label: string;
  rows: string[];
  /** What a cell can be set to; a click moves on to the next. Empty if the cells are fixed. */
  letters: string;
  onPaint: (place: Size, letter: string) => void;
  origin?: Size;
  /** Cells to mark as mistakes. */
  wrong?: Size[];
  /** The numbers of the first row and column, if not 0. */
  first?: Size;
  /** Whether a click moves the origin instead of painting. The O key always does. */
  movesOrigin?: boolean;
  onOrigin?: (place: Size) => void;
}

const STATES = { "0": "cell.off", "1": "cell.on", x: "cell.either" } as const;

export function CellGrid({
  label,
  rows,
  letters,
  origin,
  wrong = [],
  first = [0, 0],
  ...edit
}: Props): JSX.Element {
  const grid = useRef<HTMLDivElement>(null);
  const brush = useRef<string | null>(null);
  const cursor = useSignal<Size>([0, 0]);
  const columns = rows[0]?.length ?? 0;
  const within = ([row, column]: Size): Size => [
    clamp(row, 0, rows.length - 1),
    clamp(column, 0, columns - 1),
  ];
  const letterAt = ([row, column]: Size): string => rows[row]?.[column] ?? "0";
  const same = (a: Size, b?: Size): boolean => a[0] === b?.[0] && a[1] === b[1];

  const press = (place: Size): string | null => {
    const letter = edit.movesOrigin
      ? undefined
      : letters[(letters.indexOf(letterAt(place)) + 1) % letters.length];
    if (letter) edit.onPaint(place, letter);
    else if (edit.movesOrigin) edit.onOrigin?.(place);
    return letter ?? null;
  };

  const placeOf = ({ across, down }: Spot): Size =>
    within([Math.floor(down * rows.length), Math.floor(across * columns)]);
  const painting = useDrag<HTMLDivElement>({
    holds: true,
    onPress: (spot) => (brush.current = press(placeOf(spot))),
    onDrag(spot) {
      const place = placeOf(spot);
      if (brush.current && letterAt(place) !== brush.current) edit.onPaint(place, brush.current);
    },
  });

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const [place, arrow, key] = [within(cursor.value), ARROWS[event.key], event.key.toLowerCase()];
    if (arrow) {
      const [row, column] = within([place[0] + arrow[0], place[1] + arrow[1]]);
      (grid.current?.children[row]?.children[column] as HTMLElement | undefined)?.focus();
    } else if (key === " " || key === "enter") press(place);
    else if (key === "o") edit.onOrigin?.(place);
    else if (letters.includes(key)) edit.onPaint(place, key);
    else return;
    event.preventDefault();
  };

  const cells = useMemo(
    () =>
      rows.map((line, row) => (
        <div key={row} role="row">
          {Array.from(line, (letter, column) => {
            const place: Size = [row, column];
            const state = t(STATES[letter as keyof typeof STATES]);
            return (
              <div
                key={column}
                role="gridcell"
                data-cell={letter}
                data-origin={same(place, origin) || undefined}
                aria-invalid={wrong.some((one) => same(place, one)) || undefined}
                tabIndex={same(place, within(cursor.value)) ? 0 : -1}
                aria-label={t(same(place, origin) ? "cell.originAt" : "cell.at", {
                  row: row + first[0],
                  column: column + first[1],
                  state,
                })}
                onFocus={() => (cursor.value = place)}
              >
                {letter === "x" && "×"}
              </div>
            );
          })}
        </div>
      )),
    [JSON.stringify([rows, origin, wrong, first, cursor.value, language.value])],
  );
  return (
    <div
      ref={grid}
      class="cell-grid"
      role="grid"
      dir="ltr"
      aria-label={label}
      style={{ "--columns": columns, "--rows": rows.length }}
      onKeyDown={onKeyDown}
      {...painting}
    >
      {cells}
    </div>
  );
}

/** How to paint with a finger, where that is what the user has. */
export function TouchHint(): JSX.Element | null {
  return isHandheld.value ? <small class="grid-hint">{t("grid.touchHint")}</small> : null;
}

export function GridSize(props: { size: Size; limit: number; onChange: (size: Size) => void }): JSX.Element {
  const box = (axis: 0 | 1, label: string): JSX.Element => (
    <NumberBox
      label={label}
      value={props.size[axis]}
      step={1}
      onChange={(value) => {
        const size: Size = [...props.size];
        size[axis] = clamp(Math.round(value ?? size[axis]), 1, props.limit);
        if (size[axis] !== props.size[axis]) props.onChange(size);
      }}
    />
  );
  return (
    <div class="grid-size">
      <span aria-hidden>{t("grid.size")}</span>
      {box(0, t("grid.rows"))}×{box(1, t("grid.columns"))}
    </div>
  );
}
