/** Curves as paths in picture coordinates, so that they are drawn sharp at any zoom. */
import type { Outlines } from "../../engine/protocol";

interface Traced {
  lines: Path2D;
  /** Strokes of no length, which round caps turn into dots. */
  dots: Path2D;
  /** The mean distance between points, in pixels. */
  spacing: number;
}

const traced = new WeakMap<Outlines, Traced>();

function trace(outlines: Outlines): Traced {
  const known = traced.get(outlines);
  if (known) return known;
  const [lines, dots] = [new Path2D(), new Path2D()];
  let [at, length] = [0, 0];
  outlines.sizes.forEach((size, curve) => {
    for (let n = 0; n < size; n++, at += 2) {
      const [lastY = 0, lastX = 0] = n > 0 ? outlines.points.subarray(at - 2, at) : [];
      const [y = 0, x = 0] = outlines.points.subarray(at, at + 2);
      if (n === 0) lines.moveTo(x, y);
      else length += Math.hypot(y - lastY, x - lastX);
      lines.lineTo(x, y);
      dots.moveTo(x, y);
      dots.lineTo(x + 1e-3, y);
      if (size === 1) lines.lineTo(x + 1e-3, y);
    }
    if (outlines.closed[curve]) lines.closePath();
  });
  const made = { lines, dots, spacing: length / Math.max(at / 2 - outlines.sizes.length, 1) };
  traced.set(outlines, made);
  return made;
}

/** `matrix` takes (column, row) to device pixels. Points are marked once they are far enough apart. */
export function paintOutlines(
  context: CanvasRenderingContext2D,
  outlines: Outlines,
  matrix: DOMMatrix,
  colour: string,
): void {
  const { lines, dots, spacing } = trace(outlines);
  const showsDots = spacing === 0 || spacing * matrix.a > 12 * devicePixelRatio;
  const strokes = [
    [lines, "rgb(0 0 0 / 55%)", 3.6],
    [lines, colour, 1.8],
    ...(showsDots ? ([[dots, colour, 6.5]] as const) : []),
  ] as const;
  for (const [path, strokeStyle, width] of strokes) {
    const placed = new Path2D();
    placed.addPath(path, matrix);
    Object.assign(context, {
      strokeStyle,
      lineWidth: width * devicePixelRatio,
      lineCap: "round",
      lineJoin: "round",
    });
    context.stroke(placed);
  }
}
