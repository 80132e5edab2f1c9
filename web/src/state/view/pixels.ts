/**
 * Hands a scene's pixels back as soon as nothing needs them. The garbage collector would wait until a dozen scenes
 * of a photograph had piled up, which is more than a phone allows.
 */
import { recycle } from "../../engine/engine";
import type { Drawing } from "../../engine/protocol";
import type { Scene } from "./layers";
import { releaseTiles } from "./tiles";

const LEAST_RECYCLED_BYTES = 2_000_000;

const holders = new WeakMap<Drawing | ArrayBuffer, number>();

/** Keep the scene's pixels until the function that this returns is called. Scenes can share layers. */
export function holdPixels(scene: Scene | null): () => void {
  const { before, after, composite } = scene?.layers ?? {};
  const drawings = [before, after, composite].flatMap((layer) => (layer ? [layer.drawing] : []));
  const arrays = [before?.values, after?.values, ...drawings.map(({ pixels }) => pixels)];
  const buffers = arrays.flatMap((array) =>
    ArrayBuffer.isView(array) && array.byteLength >= LEAST_RECYCLED_BYTES
      ? [array.buffer as ArrayBuffer]
      : [],
  );
  for (const one of [...drawings, ...buffers]) count(one, 1);
  return () => {
    // After the components have taken up the next scene.
    setTimeout(() => {
      for (const drawing of drawings) if (count(drawing, -1) === 0) releaseTiles(drawing);
      const spent = buffers.filter((buffer) => count(buffer, -1) === 0);
      if (spent.length > 0) recycle(spent);
    });
  };
}

function count(held: Drawing | ArrayBuffer, change: number): number {
  const total = (holders.get(held) ?? 0) + change;
  holders.set(held, total);
  return total;
}
