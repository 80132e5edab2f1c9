/** The one zoom and position that all panes share. */
import { signal } from "@preact/signals";
import type { Size } from "../engine/protocol";
import type { Box } from "../ui/hooks";
import { clamp } from "../ui/numbers";

/** `zoom` is screen pixels to a picture pixel; `row` and `column` lie at the pane's centre. */
export interface Camera {
  zoom: number;
  row: number;
  column: number;
}

/** A pane and the picture in it. */
export interface Port {
  box: Box;
  size: Size;
}

export const MAX_ZOOM = 96;
const MARGIN = 12;

/** Null while the picture is fitted to the pane. */
export const camera = signal<Camera | null>(null);
/** The pixel under the pointer. */
export const pointed = signal<Size | null>(null);

export function fitted({ box, size: [rows, columns] }: Port): Camera {
  const zoom = Math.min((box.width - 2 * MARGIN) / columns, (box.height - 2 * MARGIN) / rows);
  return { zoom: clamp(zoom, 1e-4, MAX_ZOOM), row: rows / 2, column: columns / 2 };
}

export const cameraOf = (port: Port): Camera => camera.value ?? fitted(port);

/** The place in the picture, in fractions of a pixel, under a point of the pane. */
export function placeAt(port: Port, x: number, y: number): Size {
  const { zoom, row, column } = cameraOf(port);
  return [row + (y - port.box.height / 2) / zoom, column + (x - port.box.width / 2) / zoom];
}

export function pixelAt(port: Port, x: number, y: number): Size | null {
  const [row, column] = placeAt(port, x, y).map(Math.floor) as Size;
  return row >= 0 && column >= 0 && row < port.size[0] && column < port.size[1] ? [row, column] : null;
}

function moveTo({ size }: Port, { zoom, row, column }: Camera): void {
  camera.value = { zoom, row: clamp(row, 0, size[0]), column: clamp(column, 0, size[1]) };
}

export function pan(port: Port, right: number, down: number): void {
  const { zoom, row, column } = cameraOf(port);
  moveTo(port, { zoom, row: row - down / zoom, column: column - right / zoom });
}

/** The place under (x, y) stays there. */
export function zoomBy(port: Port, factor: number, x = port.box.width / 2, y = port.box.height / 2): void {
  const [row, column] = placeAt(port, x, y);
  const zoom = clamp(cameraOf(port).zoom * factor, Math.min(fitted(port).zoom / 2, 1), MAX_ZOOM);
  moveTo(port, {
    zoom,
    row: row - (y - port.box.height / 2) / zoom,
    column: column - (x - port.box.width / 2) / zoom,
  });
}
