/** Turns the bridge's JSON and buffers into typed arrays. */
import type { Reply } from "./protocol";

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

interface BufferReference {
  $buffer?: number;
  dtype?: string;
}

export function decodeReply(json: string, buffers: ArrayBuffer[]): Reply {
  return JSON.parse(json, (_, value: BufferReference | null) => {
    if (value?.$buffer === undefined) return value;
    const [Typed, buffer] = [ARRAYS[value.dtype ?? ""], buffers[value.$buffer]];
    if (!Typed || !buffer) throw new Error(`No typed array for ${String(value.dtype)}`);
    return new Typed(buffer);
  }) as Reply;
}
