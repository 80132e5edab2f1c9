/** What an explanation puts into the viewer. */
import { signal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import type { Drawing, Layer, Outlines } from "../../engine/protocol";
import type { CanvasMapping } from "./canvas-mapping";
import type { Side } from "./points";

/** A picture that the open tab puts in place of the step's result. */
export const resultOverride = signal<{
  title: string;
  layer: Layer;
  /** Other colours than the layer's own, such as its changes. */
  drawing?: Drawing;
  curves?: Outlines | null;
  legend?: ComponentChildren;
} | null>(null);

/** What the open tab draws over the panes. */
export const annotation = signal<
  ((context: CanvasRenderingContext2D, frame: CanvasMapping, side: Side) => void) | null
>(null);
