/** An element's grid, as the editor changes it and as a recipe writes it. */
import { site, type Shape } from "../../engine/catalogue";
import type { ElementCells, Size } from "../../engine/protocol";
import { shapeOf, type Matrix } from "../../state/work/matrix";

export interface Preset {
  name: string;
  shape: Shape;
  numbers: number[];
}

export function presetOf(value: unknown): Preset | null {
  const [, name = "", rest = ""] = /^([a-z]+):?([^@]*)/.exec(typeof value === "string" ? value : "") ?? [];
  const shape = Object.hasOwn(site.shapes, name) ? site.shapes[name] : undefined;
  if (!shape) return null;
  const given = rest.split(shape.separator).map(parseFloat);
  const numbers = shape.measures.map(({ example }, at) =>
    Number.isFinite(given[at]) ? (given[at] ?? 0) : example,
  );
  return { name, shape, numbers };
}

export const presetText = ({ name, shape, numbers }: Preset): string =>
  numbers.length > 0 ? `${name}:${numbers.join(shape.separator)}` : name;

const centreOf = ([rows, columns]: Size): Size => [Math.floor(rows / 2), Math.floor(columns / 2)];
export const cellAt = ({ cells, shape }: ElementCells, [row, column]: Size): number =>
  cells[row * shape[1] + column] ?? NaN;

const isInside = ([rows, columns]: Size, r: number, c: number): boolean =>
  r >= 0 && r < rows && c >= 0 && c < columns;

function build(
  like: ElementCells,
  shape: Size,
  origin: Size,
  valueAt: (row: number, column: number) => number,
): ElementCells {
  const cells = Array.from({ length: shape[0] * shape[1] }, (_, at) =>
    valueAt(Math.floor(at / shape[1]), at % shape[1]),
  );
  return { flat: like.flat, shape, origin, cells };
}

const valuesOf = (grid: ElementCells): number[][] =>
  Array.from({ length: grid.shape[0] }, (_, row) =>
    Array.from({ length: grid.shape[1] }, (_, column) => cellAt(grid, [row, column])),
  );

/** A row of 1, 0 and x for each row; a cell with a height counts as 1. */
export function lettersOf(grid: ElementCells): string[] {
  const letter = (value: number): string => {
    if (!grid.flat) return Number.isNaN(value) ? "0" : "1";
    return Number.isNaN(value) ? "x" : String(value);
  };
  return valuesOf(grid).map((row) => row.map(letter).join(""));
}

export const originText = ({ shape, origin }: ElementCells): string =>
  String(origin) === String(centreOf(shape)) ? "" : `@${String(origin)}`;

export function toValue(grid: ElementCells): unknown {
  if (grid.flat) return lettersOf(grid).join("/") + originText(grid);
  return {
    heights: valuesOf(grid).map((row) => row.map((h) => (Number.isNaN(h) ? null : h))),
    origin: grid.origin,
  };
}

/** The editor's own output, read back without waiting for Python; null for any other notation. */
export function fromValue(value: unknown): ElementCells | null {
  if (typeof value === "string") return fromText(value);
  const { heights, origin } = (value ?? {}) as { heights?: (number | null)[][]; origin?: Size };
  if (!Array.isArray(heights) || !heights.every(Array.isArray)) return null;
  const shape: Size = [heights.length, heights[0]?.length ?? 0];
  const grid = {
    flat: false,
    shape,
    origin: origin ?? centreOf(shape),
    cells: heights.flat().map((h) => h ?? NaN),
  };
  return isInside(shape, grid.origin[0], grid.origin[1]) ? grid : null;
}

/** Numbers other than 0 and 1 are heights. */
export function fromMatrix(matrix: Matrix): ElementCells {
  const [shape, cells] = [shapeOf(matrix), matrix.flat()];
  return { shape, cells, origin: centreOf(shape), flat: cells.every((cell) => !cell || cell === 1) };
}

/** Members get height 0, or lose their heights. */
export const withHeights = (grid: ElementCells, on: boolean): ElementCells =>
  build({ ...grid, flat: !on }, grid.shape, grid.origin, (r, c) => {
    const value = cellAt(grid, [r, c]);
    return on ? (value === 1 ? 0 : NaN) : Number(!Number.isNaN(value));
  });

function fromText(value: string): ElementCells | null {
  const [, body, row, column] = /^([01x/]+)(?:@(\d+),(\d+))?$/.exec(value) ?? [];
  const rows = body?.split("/") ?? [];
  const shape: Size = [rows.length, rows[0]?.length ?? 0];
  const origin: Size = row === undefined ? centreOf(shape) : [Number(row), Number(column)];
  if (rows.some(({ length }) => length !== shape[1]) || origin[0] >= shape[0] || origin[1] >= shape[1])
    return null;
  return { flat: true, shape, origin, cells: Array.from(rows.join(""), Number) };
}

export const painted = (grid: ElementCells, [row, column]: Size, value: number): ElementCells =>
  build(grid, grid.shape, grid.origin, (r, c) => (r === row && c === column ? value : cellAt(grid, [r, c])));

/** A quarter turn anticlockwise about the origin. */
export function rotated(grid: ElementCells): ElementCells {
  const [[rows, columns], [row, column]] = [grid.shape, grid.origin];
  return build(grid, [columns, rows], [columns - 1 - column, row], (r, c) =>
    cellAt(grid, [c, columns - 1 - r]),
  );
}

export const reflected = (grid: ElementCells): ElementCells => rotated(rotated(grid));

/** Grows and shrinks about the middle, so that a centred origin stays centred. */
export function resized(grid: ElementCells, shape: Size, blank: number): ElementCells {
  const [before, after] = [centreOf(grid.shape), centreOf(shape)];
  const [down, right] = [after[0] - before[0], after[1] - before[1]];
  const origin: Size = [grid.origin[0] + down, grid.origin[1] + right];
  return build(grid, shape, isInside(shape, ...origin) ? origin : after, (r, c) =>
    isInside(grid.shape, r - down, c - right) ? cellAt(grid, [r - down, c - right]) : blank,
  );
}

/** A 3 × 3 grid turned 45° clockwise, as each thinning template is from the one before; others turn 90°. */
export function nextInTurn(grid: ElementCells): ElementCells {
  if (String(grid.shape) !== "3,3") return rotated(reflected(grid));
  return { ...grid, cells: [3, 0, 1, 6, 4, 2, 7, 8, 5].map((from) => grid.cells[from] ?? NaN) };
}
