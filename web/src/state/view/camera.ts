/** The one zoom and position that all panes share. */
import { signal } from "@preact/signals";
import type { Size } from "../../engine/protocol";
import type { Box } from "../../ui/hooks";
import { clamp } from "../../ui/numbers";
import { tab } from "./explanation";

/** `zoom` is screen pixels to a picture pixel; `row` and `column` lie at the pane's centre. */
export interface Camera {
  zoom: number;
  row: number;
  column: number;
}

/** A pane and the picture in it. */
export interface Viewport {
  box: Box;
  size: Size;
}

export const MAX_ZOOM = 96;
const MARGIN = 12;

/** Null while the picture is fitted to the pane. */
export const camera = signal<Camera | null>(null);
/** The pixel under the pointer. */
export const hoveredPixel = signal<Size | null>(null);
/** The pane with the result, for the zoom buttons to act on. */
export const mainViewport = signal<Viewport | null>(null);

export function fitted({ box, size: [rows, columns] }: Viewport): Camera {
  const rim = tab.value === "pixel" ? 1.5 : 0; // for an element's cells outside the frame
  const zoom = Math.min((box.width - 2 * MARGIN) / (columns + rim), (box.height - 2 * MARGIN) / (rows + rim));
  return { zoom: clamp(zoom, 1e-4, MAX_ZOOM), row: rows / 2, column: columns / 2 };
}

export const cameraOf = (viewport: Viewport): Camera => camera.value ?? fitted(viewport);

/** The place in the picture, in fractions of a pixel, under a point of the pane. */
export function placeAt(viewport: Viewport, x: number, y: number): Size {
  const { zoom, row, column } = cameraOf(viewport);
  return [row + (y - viewport.box.height / 2) / zoom, column + (x - viewport.box.width / 2) / zoom];
}

export function pixelAt(viewport: Viewport, x: number, y: number): Size | null {
  const [row, column] = placeAt(viewport, x, y).map(Math.floor) as Size;
  return row >= 0 && column >= 0 && row < viewport.size[0] && column < viewport.size[1]
    ? [row, column]
    : null;
}

function moveTo({ size }: Viewport, { zoom, row, column }: Camera): void {
  camera.value = { zoom, row: clamp(row, 0, size[0]), column: clamp(column, 0, size[1]) };
}

export function pan(viewport: Viewport, right: number, down: number): void {
  const { zoom, row, column } = cameraOf(viewport);
  moveTo(viewport, { zoom, row: row - down / zoom, column: column - right / zoom });
}

/** The place under (x, y) stays there. */
export function zoomBy(
  viewport: Viewport,
  factor: number,
  x = viewport.box.width / 2,
  y = viewport.box.height / 2,
): void {
  const [row, column] = placeAt(viewport, x, y);
  const zoom = clamp(cameraOf(viewport).zoom * factor, Math.min(fitted(viewport).zoom / 2, 1), MAX_ZOOM);
  moveTo(viewport, {
    zoom,
    row: row - (y - viewport.box.height / 2) / zoom,
    column: column - (x - viewport.box.width / 2) / zoom,
  });
}

export function keepInSight(viewport: Viewport, [row, column]: Size): void {
  const now = cameraOf(viewport);
  const reach = (extent: number): number => extent / 2 / now.zoom - 0.5;
  const isSeen =
    Math.abs(row + 0.5 - now.row) <= reach(viewport.box.height) &&
    Math.abs(column + 0.5 - now.column) <= reach(viewport.box.width);
  if (!isSeen) moveTo(viewport, { zoom: now.zoom, row: row + 0.5, column: column + 0.5 });
}

/** Close enough to read the values, unless `cells` a side would then not fit. */
export function zoomToPixel(viewport: Viewport, [row, column]: Size, cells: number): void {
  const zoom = Math.min(36, Math.min(viewport.box.width, viewport.box.height) / (cells + 2));
  moveTo(viewport, { zoom, row: row + 0.5, column: column + 0.5 });
}
