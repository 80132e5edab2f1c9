/** The element or mask over the input, and the pixel on the output. */
import type { Grid, Stage, Size } from "../../../engine/protocol";
import type { CanvasMapping } from "../../../state/view/canvas-mapping";
import { DECISIVE, UNUSED } from "../../../widgets/calculation/roles";
import { MARK_COLOUR, stroke } from "../../../widgets/drawing/marks";

const [ELEMENT_COLOUR, DECISIVE_COLOUR, ORIGIN_COLOUR] = ["#19d3c3", "#ff5fa2", "#e69f00"];
/** In screen pixels: below this, single cells cannot be told apart. */
const LEGIBLE = 7;

const boxOf = (frame: CanvasMapping, [row, column]: Size): [number, number, number, number] =>
  frame.rectangle([row, row + 1], [column, column + 1]);

export function paintRings(
  context: CanvasRenderingContext2D,
  frame: CanvasMapping,
  pixels: Size[],
  colour = MARK_COLOUR,
): void {
  const path = new Path2D();
  for (const pixel of pixels) {
    const [x, y, width, height] = boxOf(frame, pixel);
    const gap = frame.scale < LEGIBLE * devicePixelRatio ? 6 * devicePixelRatio : 0;
    path.roundRect(x - gap, y - gap, width + 2 * gap, height + 2 * gap, gap);
  }
  stroke(context, path, colour, 2.5);
}

export function paintStage(
  context: CanvasRenderingContext2D,
  frame: CanvasMapping,
  pixel: Size,
  stage?: Stage,
): void {
  const grid = stage?.grids.find(({ corner }) => corner);
  if (grid) paintWindow(context, frame, grid);
  if (stage?.target) {
    const line = new Path2D();
    for (const [row, column] of [pixel, stage.target]) line.lineTo(frame.x(column + 0.5), frame.y(row + 0.5));
    stroke(context, line, DECISIVE_COLOUR);
    paintRings(context, frame, [stage.target], DECISIVE_COLOUR);
  }
  if (!grid || frame.scale < LEGIBLE * devicePixelRatio) paintRings(context, frame, [pixel]);
}

function paintWindow(context: CanvasRenderingContext2D, frame: CanvasMapping, grid: Grid): void {
  const [[top, left], [rows, columns]] = [grid.corner ?? [0, 0], grid.shape];
  const [inside, beyond, decisive] = [new Path2D(), new Path2D(), new Path2D()];
  const isLegible = frame.scale >= LEGIBLE * devicePixelRatio && rows * columns <= 4096;
  const inset = Math.min(4 * devicePixelRatio, frame.scale / 5);
  for (let row = 0; row < rows; row++) {
    for (let column = 0, at = row * columns; column < columns; column++, at++) {
      if (grid.roles[at] === UNUSED) continue;
      let run = 1; // a large element is filled a run at a time
      while (!isLegible && column + run < columns && grid.roles[at + run] !== UNUSED) run++;
      const [x, y, width, height] = frame.rectangle(
        [top + row, top + row + 1],
        [left + column, left + column + run],
      );
      (grid.outside?.[at] && isLegible ? beyond : inside).rect(x, y, width, height);
      if (isLegible && grid.roles[at] === DECISIVE)
        decisive.rect(x + inset, y + inset, width - 2 * inset, height - 2 * inset);
      [column, at] = [column + run - 1, at + run - 1];
    }
  }
  context.fillStyle = isLegible ? "rgb(25 211 195 / 18%)" : "rgb(25 211 195 / 55%)";
  for (const path of [inside, beyond]) context.fill(path);
  if (!isLegible) return;
  stroke(context, inside, ELEMENT_COLOUR, 1.5);
  context.setLineDash([4 * devicePixelRatio, 4 * devicePixelRatio]);
  stroke(context, beyond, ELEMENT_COLOUR, 1.5);
  context.setLineDash([]);
  stroke(context, decisive, DECISIVE_COLOUR);
  const [x, y, side] = boxOf(frame, [top + grid.origin[0], left + grid.origin[1]]);
  const dot = new Path2D();
  dot.arc(x + 0.22 * side, y + 0.22 * side, Math.max(0.07 * side, 2), 0, 2 * Math.PI);
  context.fillStyle = ORIGIN_COLOUR;
  stroke(context, dot, ORIGIN_COLOUR);
  context.fill(dot);
}

/** Hides the pixels that a sweep has yet to reach. */
export function paintUnswept(
  context: CanvasRenderingContext2D,
  frame: CanvasMapping,
  [row, column]: Size,
  size: Size,
): void {
  context.fillStyle = "#7d8a8e";
  for (let at = row * size[1] + column + 1; at < size[0] * size[1]; at++) {
    const [x, y, width, height] = boxOf(frame, [Math.floor(at / size[1]), at % size[1]]);
    context.fillRect(x, y, width, height);
    context.clearRect(x, y, width, 1);
    context.clearRect(x, y, 1, height);
  }
}
