/** What is drawn over a picture: curves, seeds, and the box of the chosen object. */
import type { Outlines, Size } from "../../engine/protocol";
import type { CanvasMapping } from "../../state/view/canvas-mapping";
import { paintOutlines } from "./outlines";

export const CURVE_COLOUR = "#ff5fa2";
export const MARK_COLOUR = "#ffd23f";

export interface Marks {
  curves: Outlines | null;
  probed: Outlines | null;
  points: Size[];
  /** Its first and last row and column. */
  box: { rows: Size; columns: Size } | null;
}

/** Light on dark, to show on any picture. */
export function stroke(context: CanvasRenderingContext2D, path: Path2D, colour: string, width = 2): void {
  Object.assign(context, { strokeStyle: "rgb(0 0 0 / 70%)", lineWidth: (width + 2) * devicePixelRatio });
  context.stroke(path);
  Object.assign(context, { strokeStyle: colour, lineWidth: width * devicePixelRatio });
  context.stroke(path);
}

const radiusIn = ({ scale }: CanvasMapping): number => Math.max(6 * devicePixelRatio, 0.4 * scale);

export function circlesAround(frame: CanvasMapping, points: Size[]): Path2D {
  const [path, radius] = [new Path2D(), radiusIn(frame)];
  for (const [row, column] of points) {
    const [x, y] = [frame.x(column + 0.5), frame.y(row + 0.5)];
    path.moveTo(x + radius, y);
    path.arc(x, y, radius, 0, 2 * Math.PI);
  }
  return path;
}

export function paintMarks(
  context: CanvasRenderingContext2D,
  frame: CanvasMapping,
  { curves, probed, points, box }: Marks,
): void {
  if (curves) paintOutlines(context, curves, frame.matrix, CURVE_COLOUR);
  if (probed) paintOutlines(context, probed, frame.matrix, MARK_COLOUR);
  const [shape, radius] = [circlesAround(frame, points), radiusIn(frame)];
  if (box) {
    const [x, y, width, height] = frame.rectangle(
      [box.rows[0], box.rows[1] + 1],
      [box.columns[0], box.columns[1] + 1],
    );
    const gap = 3 * devicePixelRatio;
    shape.rect(x - gap, y - gap, width + 2 * gap, height + 2 * gap);
  }
  stroke(context, shape, MARK_COLOUR, 2.5);
  Object.assign(context, {
    font: `700 ${12 * devicePixelRatio}px system-ui`,
    textAlign: "left",
    strokeStyle: "#000",
    fillStyle: MARK_COLOUR,
  });
  points.forEach(([row, column], index) => {
    const place = [frame.x(column + 0.5) + radius + 3, frame.y(row + 0.5) - radius] as const;
    context.strokeText(String(index + 1), ...place);
    context.fillText(String(index + 1), ...place);
  });
}
