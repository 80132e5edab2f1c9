/** How the sheet writes matrices and the names of results. */
import type { Pixel, SheetMatrix, SheetResult } from "../../engine/protocol";
import { formatValue } from "../../i18n";
import { linesOf, numberOf, type Matrix } from "../../state/work/matrix";

export const lettersOf = (cells: Matrix): string[] =>
  cells.map((row) => row.map((cell) => (Number.isNaN(cell) ? "x" : cell)).join(""));

/** As Python's `read_given` reads it. Beside nothing but zeros, an x would be read as an object pixel. */
export function matrixText(cells: Matrix, isBinary: boolean, origin: Pixel | null): string {
  const letters = lettersOf(cells).join("/");
  const binary = letters.includes("1") ? letters : letters.replaceAll("x", "*");
  return (isBinary ? binary : `[${linesOf(cells).join("; ")}]`) + (origin ? `@${origin.join(",")}` : "");
}

/** In a binary matrix, an undefined cell is a template's "don't care". */
export const cellTexts = ({ type, cells }: SheetMatrix): string[][] =>
  cells.map((row) =>
    row.map((cell) => (cell === "*" && type === "binary" ? "×" : formatValue(numberOf(cell), 4))),
  );

export const countFrom = (first: number, length: number): string[] =>
  Array.from({ length }, (_, at) => formatValue(first + at));

/** Python names the given X_0 as X0. */
export const givenTitle = (name: string): string => name.replace(/^(\p{L})(\d+)/u, "$1_$2");

export const resultTitle = ({ name, text }: SheetResult): string =>
  name && name !== text ? `${name} = ${text}` : text;

export type Piece = [text: string, script?: "sub" | "sup"];

/** X_{k−1} and A^c in pieces. In a word such as fill_holes, the underscore starts no index. */
export const piecesOf = (text: string): Piece[] =>
  text
    .split(/((?<!\p{L}{2})_(?:\{[^{}]*\}|[\p{L}\d]+)|\^(?:\{[^{}]*\}|[\p{L}\d]+))/u)
    .map((part, at) =>
      at % 2 ? [part.slice(1).replace(/[{}]/g, ""), part.startsWith("_") ? "sub" : "sup"] : [part],
    );
