/** What a click on the picture does, and the marks that it leaves. */
import { computed } from "@preact/signals";
import type { Size } from "../engine/protocol";
import { paint } from "../pictures/open";
import { INPUT, withCell } from "../pictures/sources";
import { openPoints } from "../recipe/points";
import { chooseObject, chosenBox } from "../results/choice";
import { scene } from "../workbench/scene";
import { work } from "../workbench/work";
import { valuesAt, type Marks } from "./paint";

/** In screen pixels: a click this near a point means that point. */
const REACH = 9;

export const marks = computed<Marks>(() => ({
  points: openPoints.value?.points ?? [],
  box: chosenBox.value,
}));

/** It places a seed if the open step takes some; else finds a table's row; else paints a grid's cell. */
export function tap([row, column]: Size, zoom: number, isOriginal: boolean): void {
  const [layers, { input }] = [scene.value?.layers, work.value.pictures];
  if (openPoints.value) {
    const { points, change } = openPoints.value;
    const others = points.filter(([r, c]) => Math.hypot(r - row, c - column) * zoom > REACH);
    change(others.length < points.length ? others : [...points, [row, column]]);
  } else if (layers?.table?.linked) {
    chooseObject(valuesAt(layers.after, [row, column])[0] ?? 0);
  } else if (isOriginal && input.type === "grid") {
    paint(INPUT, withCell(input.rows, [row, column], input.rows[row]?.[column] === "1" ? "0" : "1"));
  }
}
