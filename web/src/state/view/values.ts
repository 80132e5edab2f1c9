import type { Layer, Size } from "../../engine/protocol";

/** One number for a grey pixel, three for a colour one. */
export function valuesAt(
  { shape: [rows, columns, channels = 1], values }: Layer,
  [row, column]: Size,
): number[] {
  if (row >= rows || column >= columns) return [];
  return Array.from({ length: channels }, (_, at) =>
    Number(values[(row * columns + column) * channels + at]),
  );
}
