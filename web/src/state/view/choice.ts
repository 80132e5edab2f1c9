/** The one object that is chosen, in the table and in the picture alike. */
import { computed, signal } from "@preact/signals";
import type { Outlines, Size, Table } from "../../engine/protocol";
import { scene } from "./scene";
import { valuesAt } from "./values";

const table = computed(() => scene.value?.layers.table ?? null);
const curves = computed(() => scene.value?.layers.curves);
const curveBoxes = computed(() => (curves.value ? boxesOf(curves.value) : []));
const choice = signal<{ key: string; row: number } | null>(null);

/** Its place in the table as Python sent it, unsorted. It outlives a preview, whose table has the same key. */
export const chosenRow = computed(() =>
  choice.value && choice.value.key === table.value?.key ? choice.value.row : null,
);

export function numbersOf({ columns }: Table, name: string): number[] {
  const values = columns.find((column) => column.name === name)?.values;
  return values instanceof Float64Array ? Array.from(values) : [];
}

/** Each curve's first and last row and column. */
export function boxesOf({ points, sizes }: Outlines): { rows: Size; columns: Size }[] {
  let end = 0;
  return sizes.map((size) => {
    const own = points.subarray(end, (end += 2 * size));
    const rangeOf = (axis: number): Size => {
      const values = own.filter((_, at) => at % 2 === axis);
      return [
        values.reduce((a, b) => Math.min(a, b), Infinity),
        values.reduce((a, b) => Math.max(a, b), -Infinity),
      ];
    };
    return { rows: rangeOf(0), columns: rangeOf(1) };
  });
}

export function chooseRow(row: number): void {
  choice.value = table.value && row >= 0 ? { key: table.value.key, row } : null;
}

/** The object under a pixel, or the smallest curve whose box holds it. */
export function chooseAt(pixel: Size): void {
  const layers = scene.value?.layers;
  if (!layers?.table) return;
  if (layers.table.rows === "objects") {
    chooseRow(numbersOf(layers.table, "label").indexOf(valuesAt(layers.after, pixel)[0] ?? 0));
    return;
  }
  const holds = ([first, last]: Size, at: number): boolean => at >= first - 2 && at <= last + 2;
  const areas = curveBoxes.value.map(({ rows, columns }) =>
    holds(rows, pixel[0]) && holds(columns, pixel[1])
      ? (rows[1] - rows[0] + 1) * (columns[1] - columns[0] + 1)
      : Infinity,
  );
  const least = areas.reduce((a, b) => Math.min(a, b), Number.MAX_VALUE);
  chooseRow(numbersOf(layers.table, "curve").indexOf(areas.indexOf(least) + 1 || -1));
}

export const chosenBox = computed(() => {
  const [shown, row] = [table.value, chosenRow.value];
  if (!shown || row === null) return null;
  const valueOf = (name: string): number => numbersOf(shown, name)[row] ?? 0;
  if (shown.rows === "curves") return curveBoxes.value[valueOf("curve") - 1] ?? null;
  return {
    rows: [valueOf("top"), valueOf("bottom")] as Size,
    columns: [valueOf("left"), valueOf("right")] as Size,
  };
});
