/** The link between a Hough accumulator and its picture. Python works out both directions. */
import { signal } from "@preact/signals";
import { ask } from "../../engine/engine";
import type { Probe, Size } from "../../engine/protocol";
import { work } from "../work/work";
import { filesOf, scene } from "./scene";

export const probe = signal<Probe | null>(null);
let isPointing = false;

export function probeAt(cell: Size | null, pixel: Size | null): void {
  const [step, current] = [scene.peek()?.shown, work.peek()];
  isPointing = (cell ?? pixel) !== null;
  if (!isPointing || !step) {
    probe.value = null;
    return;
  }
  ask(
    "probe",
    { recipe: current.recipe, step, cell, pixel },
    { pictures: filesOf(current), caller: "probe" },
  ).then(
    (found) => (probe.value = isPointing ? found : null),
    () => undefined, // the pointer has moved on, or the scene is already showing why it failed
  );
}
