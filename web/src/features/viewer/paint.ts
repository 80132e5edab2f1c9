/** Draws the visible part of a picture, with grid lines and values once its pixels are large enough. */
import type { Drawing, Layer, Size } from "../../engine/protocol";
import { formatValue } from "../../i18n";
import type { Camera } from "../../state/view/camera";
import { CanvasMapping } from "../../state/view/canvas-mapping";
import { paintDrawing } from "../../state/view/tiles";
import { valuesAt } from "../../state/view/values";

export const GRID_ZOOM = 9;
const VALUES_ZOOM = 22;

/** The colours of one picture, with the numbers of a layer written on them. */
export interface PaneContent {
  drawing: Drawing;
  layer: Layer;
}

export function paintContent(
  context: CanvasRenderingContext2D,
  sheet: PaneContent,
  camera: Camera,
  pointed: Size | null,
): void {
  const frame = new CanvasMapping(context.canvas, camera, sheet.drawing.size);
  const [x, y, width, height] = frame.rectangle(frame.rows, frame.columns);
  context.strokeStyle = "rgb(128 128 128 / 45%)";
  context.lineWidth = 1;
  context.strokeRect(x - 0.5, y - 0.5, width + 1, height + 1);
  paintDrawing(context, sheet.drawing, frame);
  if (camera.zoom < GRID_ZOOM) return;
  paintGrid(context, frame);
  if (camera.zoom >= VALUES_ZOOM) paintValues(context, sheet, frame);
  if (pointed) {
    context.strokeStyle = "#19b3a6";
    context.lineWidth = 2 * devicePixelRatio;
    context.strokeRect(...frame.rectangle([pointed[0], pointed[0] + 1], [pointed[1], pointed[1] + 1]));
  }
}

function paintGrid(context: CanvasRenderingContext2D, frame: CanvasMapping): void {
  const [x, y, width, height] = frame.rectangle(frame.rows, frame.columns);
  context.beginPath();
  for (let row = frame.rows[0] + 1; row < frame.rows[1]; row++) context.rect(x, frame.y(row), width, 1);
  for (let column = frame.columns[0] + 1; column < frame.columns[1]; column++)
    context.rect(frame.x(column), y, 1, height);
  context.fillStyle = "rgb(128 128 128 / 45%)";
  context.fill();
}

function paintValues(
  context: CanvasRenderingContext2D,
  { drawing, layer }: PaneContent,
  frame: CanvasMapping,
): void {
  const lines = layer.shape[2] ?? 1;
  const digits = Math.max(
    layer.dtype.startsWith("float") ? 5 : 2,
    formatValue(Math.round(layer.scale.high)).length,
  );
  const size = Math.min((1.35 * frame.scale) / digits, frame.scale / (lines + 1.1), 22 * devicePixelRatio);
  if (size < 8 * devicePixelRatio) return;
  context.font = `500 ${size}px "Inter Variable", system-ui, sans-serif`;
  Object.assign(context, { textAlign: "center", textBaseline: "middle", direction: "ltr" });
  for (let row = frame.rows[0]; row < frame.rows[1]; row++) {
    for (let column = frame.columns[0]; column < frame.columns[1]; column++) {
      context.fillStyle = isLight(drawing, row * drawing.size[1] + column) ? "#000" : "#fff";
      valuesAt(layer, [row, column]).forEach((value, line) => {
        const y = frame.y(row + 0.5) + (line - (lines - 1) / 2) * size * 1.1;
        context.fillText(formatValue(value, 3), frame.x(column + 0.5), y, 0.9 * frame.scale);
      });
    }
  }
}

function isLight({ pixels, palette }: Drawing, at: number): boolean {
  const start = 3 * (palette ? (pixels[at] ?? 0) : at);
  const [red = 0, green = 0, blue = 0] = (palette ?? pixels).subarray(start, start + 3);
  return 0.3 * red + 0.59 * green + 0.11 * blue > 120;
}
