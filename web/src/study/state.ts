/** What the study panel's tabs share with one another, with the viewer and with links. */
import { batch, computed, signal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import type { Drawing, Layer, Outlines, Size } from "../engine/protocol";
import type { Side } from "../recipe/points";
import type { Frame } from "../viewer/paint";

export const TABS = ["pixel", "player", "about", "laws", "libraries"] as const;
export type Tab = (typeof TABS)[number];

/** Null while the panel is closed. */
export const tab = signal<Tab | null>(null);
export const isStudying = computed(() => tab.value !== null);
export const chosenPixel = signal<Size | null>(null);
/** The player's state, from 0. */
export const chosenFrame = signal(0);

/** A picture that the open tab puts in place of the step's result. */
export const exhibit = signal<{
  title: string;
  layer: Layer;
  /** Other colours than the layer's own, such as its changes. */
  drawing?: Drawing;
  curves?: Outlines | null;
  legend?: ComponentChildren;
} | null>(null);

/** What the open tab draws over the panes. */
export const annotation = signal<
  ((context: CanvasRenderingContext2D, frame: Frame, side: Side) => void) | null
>(null);

export function explain(pixel: Size): void {
  batch(() => {
    [tab.value, chosenPixel.value] = ["pixel", pixel];
  });
}
