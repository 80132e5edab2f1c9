import { computed, effect, signal } from "@preact/signals";
import type { ViewOptions } from "../../engine/protocol";
import { isExplaining, tab } from "./explanation";

export const MODES = ["side", "slider", "changes", "overlay"] as const;
export type Mode = (typeof MODES)[number];

export const viewMode = signal<Mode>("side");
export const chosenBaseline = signal<ViewOptions["baseline"]>("original");
/** How many open fields take clicks on one side of their step. */
export const openPointFields = signal(0);
/** A step is explained, and its points are placed, on what it read. */
export const needsInput = computed(() => isExplaining.value || openPointFields.value > 0);
export const baseline = computed(() => (needsInput.value ? "previous" : chosenBaseline.value));
/** An explanation is drawn on the input and the output, so it needs both in sight. */
effect(() => {
  if (tab.value === "pixel") viewMode.value = "side";
});
export const showsHistogram = signal(false);
export const stretchesContrast = signal(false);
