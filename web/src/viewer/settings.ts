import { signal } from "@preact/signals";
import type { Wanted } from "../engine/protocol";

export type Mode = "side" | "slider" | "changes" | "overlay";

export const mode = signal<Mode>("side");
export const baseline = signal<Wanted["baseline"]>("original");
export const showsHistogram = signal(false);
export const stretches = signal(false);
