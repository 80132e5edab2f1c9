/** Turns the bridge's JSON and buffers into typed arrays and bitmaps. */
import type { Drawing, Reply, Size } from "./protocol";

/** Some browsers cannot hold a large picture in one bitmap. */
const TILE = 2048;

const ARRAYS: Record<string, (new (buffer: ArrayBuffer) => unknown) | undefined> = {
  bool: Uint8Array,
  uint8: Uint8Array,
  int8: Int8Array,
  uint16: Uint16Array,
  int16: Int16Array,
  uint32: Uint32Array,
  int32: Int32Array,
  uint64: BigUint64Array,
  int64: BigInt64Array,
  float32: Float32Array,
  float64: Float64Array,
};

interface Marked {
  $buffer?: number;
  dtype?: string;
  $drawing?: Size;
}

export async function decodeReply(
  json: string,
  buffers: ArrayBuffer[],
): Promise<{ reply: Reply; transfer: Transferable[] }> {
  const drawings: Drawing[] = [];
  const reply = JSON.parse(json, (_, value: Marked | null) => {
    if (value?.$buffer !== undefined) {
      const [Typed, buffer] = [ARRAYS[value.dtype ?? ""], buffers[value.$buffer]];
      if (!Typed || !buffer) throw new Error(`No typed array for ${String(value.dtype)}`);
      return new Typed(buffer);
    }
    if (value?.$drawing) drawings.push(Object.assign(value as Drawing, { size: value.$drawing }));
    return value;
  }) as Reply;
  for (const drawing of drawings) drawing.tiles = await tilesOf(drawing);
  const bitmaps = drawings.flatMap(({ tiles }) => tiles.map(({ bitmap }) => bitmap));
  return { reply, transfer: [...buffers, ...bitmaps] };
}

async function tilesOf(drawing: Drawing): Promise<Drawing["tiles"]> {
  const [rows, columns] = drawing.size;
  const tiles = [];
  for (let row = 0; row < rows; row += TILE) {
    for (let column = 0; column < columns; column += TILE) {
      const tile = new ImageData(Math.min(TILE, columns - column), Math.min(TILE, rows - row));
      fill(tile, drawing, row * columns + column);
      tiles.push({ row, column, bitmap: await createImageBitmap(tile) });
    }
  }
  return tiles;
}

function fill({ data, width, height }: ImageData, { size, pixels, palette }: Drawing, start: number): void {
  const rgba = new Uint32Array(data.buffer);
  const colours = palette && Uint32Array.from({ length: palette.length / 3 }, (_, at) => opaque(palette, at));
  for (let row = 0, to = 0; row < height; row++) {
    for (let from = start + row * size[1], end = from + width; from < end; from++) {
      rgba[to++] = colours ? (colours[pixels[from] ?? 0] ?? 0) : opaque(pixels, from);
    }
  }
}

function opaque(rgb: Uint8Array, at: number): number {
  return 0xff000000 | ((rgb[3 * at + 2] ?? 0) << 16) | ((rgb[3 * at + 1] ?? 0) << 8) | (rgb[3 * at] ?? 0);
}
