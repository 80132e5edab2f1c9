/** The one object that is chosen, in the table and in the picture alike. */
import { computed, signal } from "@preact/signals";
import type { Size, Table } from "../engine/protocol";
import { trace } from "../viewer/outlines";
import { valuesAt } from "../viewer/paint";
import { scene } from "../workbench/scene";

const table = computed(() => scene.value?.layers.table ?? null);
const choice = signal<{ key: string; row: number } | null>(null);

/** Its place in the table as Python sent it, unsorted. It outlives a preview, whose table has the same key. */
export const chosenRow = computed(() =>
  choice.value && choice.value.key === table.value?.key ? choice.value.row : null,
);

export function numbersOf({ columns }: Table, name: string): number[] {
  const values = columns.find((column) => column.name === name)?.values;
  return values instanceof Float64Array ? Array.from(values) : [];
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
  const areas = (layers.curves ? trace(layers.curves).boxes : []).map(({ rows, columns }) =>
    holds(rows, pixel[0]) && holds(columns, pixel[1])
      ? (rows[1] - rows[0] + 1) * (columns[1] - columns[0] + 1)
      : Infinity,
  );
  const least = areas.reduce((a, b) => Math.min(a, b), Number.MAX_VALUE);
  chooseRow(numbersOf(layers.table, "curve").indexOf(areas.indexOf(least) + 1 || -1));
}

export const chosenBox = computed(() => {
  const [shown, row, curves] = [table.value, chosenRow.value, scene.value?.layers.curves];
  if (!shown || row === null) return null;
  const valueOf = (name: string): number => numbersOf(shown, name)[row] ?? 0;
  if (shown.rows === "curves") return (curves && trace(curves).boxes[valueOf("curve") - 1]) ?? null;
  return {
    rows: [valueOf("top"), valueOf("bottom")] as Size,
    columns: [valueOf("left"), valueOf("right")] as Size,
  };
});
