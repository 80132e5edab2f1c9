/** The one notation of a matrix that the page writes and edits; Python reads all the others. */
import { ask } from "../../engine/engine";
import type { Size } from "../../engine/protocol";
import { t } from "../../i18n";
import { messageOf } from "../../ui/errors";
import { showError } from "../page/notices";

export type Matrix = number[][];

const CELL = /^(\*|-?inf|-?(0|[1-9]\d*)(\.\d*)?(e[+-]?\d+)?)$/;

export const numberOf = (cell: string): number => Number(cell.replace("inf", "Infinity"));
const cellOf = (value: number): string =>
  Number.isNaN(value) ? "*" : String(value).replace("Infinity", "inf");

export const shapeOf = (matrix: Matrix): Size => [matrix.length, matrix[0]?.length ?? 0];
export const linesOf = (matrix: Matrix): string[] => matrix.map((row) => row.map(cellOf).join(" "));

/** Null unless the lines are equally long rows of plain numbers. */
export function fromLines(lines: string[]): Matrix | null {
  const rows = lines.map((line) => line.trim().split(/[\s,]+/));
  const isRow = (row: string[]): boolean =>
    row.length === rows[0]?.length && row.every((cell) => CELL.test(cell));
  return rows.every(isRow) ? rows.map((row) => row.map(numberOf)) : null;
}

/** Without its brackets, a column of 10 and 11 would read as a grid of ones and zeros. */
export const toText = (matrix: Matrix): string =>
  shapeOf(matrix)[1] > 1 ? linesOf(matrix).join("/") : `[${linesOf(matrix).join(";")}]`;

export function fromText(text: string): Matrix | null {
  const column = /^\[([^,\s]*)\]$/.exec(text)?.[1];
  if (column !== undefined) return fromLines(column.split(";"));
  const matrix = text.includes(",") ? null : fromLines(text.split("/"));
  return matrix && (shapeOf(matrix)[1] > 1 || matrix.length === 1) ? matrix : null;
}

/** Cut, or filled with zeros. */
export const resized = (matrix: Matrix, [rows, columns]: Size): Matrix =>
  Array.from({ length: rows }, (_, r) => Array.from({ length: columns }, (_, c) => matrix[r]?.[c] ?? 0));

export const withNumber = (matrix: Matrix, [row, column]: Size, value: number): Matrix =>
  matrix.map((line, r) => line.map((old, c) => (r === row && c === column ? value : old)));

/** A box would lose the line ends of a pasted matrix, so Python reads it whole. */
export function onPastedMatrix(take: (matrix: Matrix) => void): (event: ClipboardEvent) => void {
  return (event) => {
    const text = event.clipboardData?.getData("text/plain").trim() ?? "";
    if (!/[\n\r\t[\\]/.test(text)) return;
    event.preventDefault();
    ask("read_matrix", { text }).then(
      (rows) => take(rows.map((row) => row.map(numberOf))),
      (error: unknown) => showError(t("matrix.unreadable", { reason: messageOf(error) })),
    );
  };
}
