/**
 * Putting a drawing on a canvas, through tiles that are made when they first come into view. A reduced view has
 * tiles of averaged pixels, so thin lines do not drop out, and a large picture is never held whole in colour.
 */
import type { Drawing, Size } from "../../engine/protocol";
import { clamp } from "../../ui/numbers";

const TILE = 512;
const MOST_REDUCTION = 16;
/** How many tiles of a drawing are kept beside those in view. Each takes a megabyte. */
const SPARE_TILES = 16;

/** The rows and columns to draw, ends excluded, and where their edges lie on the canvas. */
export interface Placing {
  rows: Size;
  columns: Size;
  scale: number;
  x: (column: number) => number;
  y: (row: number) => number;
}

const tileCache = new WeakMap<Drawing, Map<string, OffscreenCanvas>>();
const scratch = new Int32Array(TILE * TILE);

export function paintDrawing(context: CanvasRenderingContext2D, drawing: Drawing, placing: Placing): void {
  const { rows, columns, scale, x, y } = placing;
  const reduction = clamp(2 ** Math.floor(-Math.log2(scale)), 1, MOST_REDUCTION);
  const [side, tiles] = [TILE * reduction, tileCache.get(drawing) ?? new Map<string, OffscreenCanvas>()];
  tileCache.set(drawing, tiles);
  context.imageSmoothingEnabled = scale < 1; // enlarged pixels stay crisp
  let inView = 0;
  for (let row = rows[0] - (rows[0] % side); row < rows[1]; row += side) {
    for (let column = columns[0] - (columns[0] % side); column < columns[1]; column += side) {
      const key = [row, column, reduction].join();
      const tile = tiles.get(key) ?? tileOf(drawing, row, column, reduction);
      tiles.delete(key); // so that the map runs from the tile seen longest ago
      tiles.set(key, tile);
      inView++;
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
  keepLatest(tiles, inView + SPARE_TILES);
}

export function releaseTiles(drawing: Drawing): void {
  keepLatest(tileCache.get(drawing) ?? new Map<string, OffscreenCanvas>(), 0);
}

function keepLatest(tiles: Map<string, OffscreenCanvas>, count: number): void {
  for (const [key, tile] of tiles) {
    if (tiles.size <= count) return;
    tile.width = tile.height = 0; // frees its pixels now, where the garbage collector might not for long
    tiles.delete(key);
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
  const [{ pixels, palette }, [rows, columns]] = [drawing, drawing.size];
  const height = Math.min(TILE, Math.ceil((rows - top) / reduction));
  const width = Math.min(TILE, Math.ceil((columns - left) / reduction));
  const colours =
    palette && Int32Array.from({ length: palette.length / 3 }, (_, at) => colourAt(palette, at));

  /** What fills a line with one row, reduced by this much. Past its edges the picture is repeated. */
  function reader(by: number, length: number): (line: Int32Array, row: number) => void {
    const inside = Math.min(length, columns - left);
    if (by === 1)
      return (line, row) => colour(line, pixels, colours, Math.min(row, rows - 1) * columns + left, inside);
    const [read, upper, lower] = [
      reader(by / 2, 2 * length),
      new Int32Array(2 * length),
      new Int32Array(2 * length),
    ];
    return (line, row) => {
      read(upper, row);
      read(lower, row + by / 2);
      halve(line, upper, lower);
    };
  }

  const read = reader(reduction, width);
  for (let row = 0; row < height; row++)
    read(scratch.subarray(row * width, (row + 1) * width), top + row * reduction);
  const tile = new OffscreenCanvas(width, height);
  const bytes = new Uint8ClampedArray(scratch.buffer, 0, 4 * width * height);
  tile.getContext("2d")?.putImageData(new ImageData(bytes, width), 0, 0);
  return tile;
}

function colour(
  line: Int32Array,
  pixels: Uint8Array,
  colours: Int32Array | null,
  start: number,
  count: number,
): void {
  if (colours) for (let at = 0; at < count; at++) line[at] = colours[pixels[start + at] ?? 0] ?? 0;
  else for (let at = 0; at < count; at++) line[at] = colourAt(pixels, start + at);
  line.fill(line[count - 1] ?? 0, count);
}

/** The means of 2 × 2 blocks, on all four bytes at once. Rounding down and then up leaves no bias. */
function halve(line: Int32Array, upper: Int32Array, lower: Int32Array): void {
  for (let to = 0, from = 0; to < line.length; to++, from += 2) {
    const left = meanOf(upper[from] ?? 0, lower[from] ?? 0);
    const right = meanOf(upper[from + 1] ?? 0, lower[from + 1] ?? 0);
    line[to] = (left | right) - halfDifference(left, right);
  }
}

const halfDifference = (a: number, b: number): number => ((a ^ b) & 0xfefefe) >> 1;
const meanOf = (a: number, b: number): number => ((a & b) + halfDifference(a, b)) | 0;

const colourAt = (rgb: Uint8Array, at: number): number =>
  0xff000000 | ((rgb[3 * at + 2] ?? 0) << 16) | ((rgb[3 * at + 1] ?? 0) << 8) | (rgb[3 * at] ?? 0);
