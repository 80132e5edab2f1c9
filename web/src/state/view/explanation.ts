/** Which explanation is open, and of what. The viewer and links read it too. */
import { batch, computed, signal } from "@preact/signals";
import type { Size } from "../../engine/protocol";

export const TABS = ["pixel", "player", "about", "laws", "libraries"] as const;
export type Tab = (typeof TABS)[number];

/** Null while the panel is closed. */
export const tab = signal<Tab | null>(null);
export const isExplaining = computed(() => tab.value !== null);
export const chosenPixel = signal<Size | null>(null);
/** The player's state, from 0. */
export const chosenFrame = signal(0);

export function explain(pixel: Size): void {
  batch(() => {
    [tab.value, chosenPixel.value] = ["pixel", pixel];
  });
}
