/** The one object that is chosen, in the table and in the picture alike. */
import { computed, signal } from "@preact/signals";
import type { Size, Table } from "../engine/protocol";
import { scene } from "../workbench/scene";

const table = computed(() => scene.value?.layers.table ?? null);
const choice = signal<{ table: Table; row: number } | null>(null);

/** Its place in the table as Python sent it, unsorted. A new table starts with none. */
export const chosenRow = computed(() => (choice.value?.table === table.value ? choice.value.row : null));

export function numbersOf({ columns }: Table, name: string): number[] {
  const values = columns.find((column) => column.name === name)?.values;
  return values instanceof Float64Array ? Array.from(values) : [];
}

export function chooseRow(row: number): void {
  choice.value = table.value && row >= 0 ? { table: table.value, row } : null;
}

export function chooseObject(label: number): void {
  chooseRow(table.value ? numbersOf(table.value, "label").indexOf(label) : -1);
}

export const chosenBox = computed(() => {
  const [shown, row] = [table.value, chosenRow.value];
  if (!shown?.linked || row === null) return null;
  const span = (...names: string[]): Size => names.map((name) => numbersOf(shown, name)[row] ?? 0) as Size;
  return { rows: span("top", "bottom"), columns: span("left", "right") };
});
