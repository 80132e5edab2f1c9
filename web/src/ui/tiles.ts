/**
 * Putting a drawing on a canvas, through tiles that are made when they first come into view. A reduced view has
 * tiles of averaged pixels, so thin lines do not drop out, and a large picture is never held whole in colour.
 */
import type { Drawing, Size } from "../engine/protocol";
import { clamp } from "./numbers";

const TILE = 512;
/** Up to here the sums of red and of blue fit into one number together. */
const MOST_REDUCTION = 16;

/** The rows and columns to draw, ends excluded, and where their edges lie on the canvas. */
export interface Placing {
  rows: Size;
  columns: Size;
  scale: number;
  x: (column: number) => number;
  y: (row: number) => number;
}

const made = new WeakMap<Drawing, Map<string, OffscreenCanvas>>();
const scratch = new Int32Array(TILE * TILE);

export function paintDrawing(context: CanvasRenderingContext2D, drawing: Drawing, placing: Placing): void {
  const { rows, columns, scale, x, y } = placing;
  const reduction = clamp(2 ** Math.floor(-Math.log2(scale)), 1, MOST_REDUCTION);
  const [side, tiles] = [TILE * reduction, made.get(drawing) ?? new Map<string, OffscreenCanvas>()];
  made.set(drawing, tiles);
  context.imageSmoothingEnabled = scale < 1; // enlarged pixels stay crisp
  for (let row = rows[0] - (rows[0] % side); row < rows[1]; row += side) {
    for (let column = columns[0] - (columns[0] % side); column < columns[1]; column += side) {
      const key = [row, column, reduction].join();
      const tile = tiles.get(key) ?? tileOf(drawing, row, column, reduction);
      tiles.set(key, tile);
      const [top, bottom] = rows.map((edge) => clamp(edge, row, row + side)) as Size;
      const [left, right] = columns.map((edge) => clamp(edge, column, column + side)) as Size;
      const part = [left - column, top - row, right - left, bottom - top].map((length) => length / reduction);
      context.drawImage(
        tile,
        ...(part as [...Size, ...Size]),
        x(left),
        y(top),
        x(right) - x(left),
        y(bottom) - y(top),
      );
    }
  }
}

/** The whole of it, in this rectangle. */
export function paintWhole(
  context: CanvasRenderingContext2D,
  drawing: Drawing,
  [left, width, height]: [number, number, number],
): void {
  const [down, across] = [height / drawing.size[0], width / drawing.size[1]];
  paintDrawing(context, drawing, {
    rows: [0, drawing.size[0]],
    columns: [0, drawing.size[1]],
    scale: Math.max(down, across),
    x: (column) => Math.round(left + column * across),
    y: (row) => Math.round(row * down),
  });
}

function tileOf(drawing: Drawing, top: number, left: number, reduction: number): OffscreenCanvas {
  const {
    size: [rows, columns],
    pixels,
    palette,
  } = drawing;
  const height = Math.min(TILE, Math.ceil((rows - top) / reduction));
  const width = Math.min(TILE, Math.ceil((columns - left) / reduction));
  const colours =
    palette && Int32Array.from({ length: palette.length / 3 }, (_, at) => colourAt(palette, at));
  const sums = new Int32Array(2 * width);
  for (let row = 0; row < height; row++) {
    sums.fill(0);
    for (let down = 0; down < reduction; down++) {
      const start = Math.min(top + row * reduction + down, rows - 1) * columns;
      for (let across = 0; across < reduction; across++) {
        addRow(sums, pixels, colours, start + left + across, reduction, start + columns - 1);
      }
    }
    putMeans(sums, row * width, 2 * Math.log2(reduction));
  }
  const tile = new OffscreenCanvas(width, height);
  const bytes = new Uint8ClampedArray(scratch.buffer, 0, 4 * width * height);
  tile.getContext("2d")?.putImageData(new ImageData(bytes, width), 0, 0);
  return tile;
}

/** Each pixel of the tile has two sums: of red and blue, and of green. Past `last`, that pixel is repeated. */
function addRow(
  sums: Int32Array,
  pixels: Uint8Array,
  colours: Int32Array | null,
  first: number,
  step: number,
  last: number,
): void {
  for (let to = 0, from = first; to < sums.length; to += 2, from += step) {
    const at = from < last ? from : last;
    const colour = colours ? (colours[pixels[at] ?? 0] ?? 0) : colourAt(pixels, at);
    sums[to] = (sums[to] ?? 0) + (colour & 0xff00ff);
    sums[to + 1] = (sums[to + 1] ?? 0) + (colour & 0xff00);
  }
}

function putMeans(sums: Int32Array, start: number, shift: number): void {
  for (let from = 0, to = start; from < sums.length; from += 2) {
    scratch[to++] =
      0xff000000 | (((sums[from] ?? 0) >>> shift) & 0xff00ff) | (((sums[from + 1] ?? 0) >>> shift) & 0xff00);
  }
}

const colourAt = (rgb: Uint8Array, at: number): number =>
  ((rgb[3 * at + 2] ?? 0) << 16) | ((rgb[3 * at + 1] ?? 0) << 8) | (rgb[3 * at] ?? 0);
