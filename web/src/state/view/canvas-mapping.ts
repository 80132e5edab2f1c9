import type { Size } from "../../engine/protocol";
import { clamp } from "../../ui/numbers";
import type { Camera } from "./camera";

/** Pixel edges in device pixels, rounded so that tiles and lines meet exactly. */
export class CanvasMapping {
  readonly scale: number;
  readonly x: (column: number) => number;
  readonly y: (row: number) => number;
  /** The visible rows and columns, ends excluded. */
  readonly rows: Size;
  readonly columns: Size;

  constructor({ width, height }: HTMLCanvasElement, camera: Camera, size: Size) {
    const scale = (this.scale = camera.zoom * devicePixelRatio);
    this.x = (column) => Math.round(width / 2 + (column - camera.column) * scale);
    this.y = (row) => Math.round(height / 2 + (row - camera.row) * scale);
    const visible = (centre: number, extent: number, limit: number): Size => [
      clamp(Math.floor(centre - extent / 2 / scale), 0, limit),
      clamp(Math.ceil(centre + extent / 2 / scale), 0, limit),
    ];
    this.rows = visible(camera.row, height, size[0]);
    this.columns = visible(camera.column, width, size[1]);
  }

  /** From (column, row) to the centre of that pixel. */
  get matrix(): DOMMatrix {
    return new DOMMatrix([this.scale, 0, 0, this.scale, this.x(0.5), this.y(0.5)]);
  }

  rectangle([top, bottom]: Size, [left, right]: Size): [number, number, number, number] {
    return [this.x(left), this.y(top), this.x(right) - this.x(left), this.y(bottom) - this.y(top)];
  }
}
