/** What a click on the picture does, and the marks that it leaves. */
import { allows } from "../embed/mode";
import type { Size } from "../engine/protocol";
import { changeSource } from "../pictures/open";
import { INPUT, withCell } from "../pictures/sources";
import { openPoints, type Side } from "../recipe/points";
import { chooseAt, chosenBox } from "../results/choice";
import { probe } from "../results/probe";
import { exhibit, explain, tab } from "../study/state";
import { scene } from "../workbench/scene";
import { work } from "../workbench/work";
import type { Marks } from "./marks";

/** In screen pixels: a click this near a point means that point. */
const REACH = 9;

export const marksOn = (side: Side): Marks => ({
  curves: side === "output" ? ((exhibit.value ?? scene.value?.layers)?.curves ?? null) : null,
  probed: probe.value?.picture ?? null,
  points: openPoints(side)?.points ?? [],
  box: chosenBox.value,
});

/** It places a seed if the open step takes some; else finds a table's row, paints a cell, or explains. */
export function tap([row, column]: Size, zoom: number, side: Side, isOriginal: boolean): void {
  const [layers, { input }] = [scene.value?.layers, work.value.pictures];
  const field = openPoints(side);
  if (tab.value === "pixel") {
    explain([row, column]);
  } else if (field && allows("params")) {
    const { points, change } = field;
    const others = points.filter(([r, c]) => Math.hypot(r - row, c - column) * zoom > REACH);
    change(others.length < points.length ? others : [...points, [row, column]]);
  } else if (layers?.table?.rows) {
    chooseAt([row, column]);
  } else if (isOriginal && input.type === "grid" && allows("picture")) {
    const cell = input.rows[row]?.[column]; // the pane is as large as the result, which may be larger
    if (cell)
      changeSource(INPUT, {
        type: "grid",
        rows: withCell(input.rows, [row, column], cell === "1" ? "0" : "1"),
      });
  } else if (side === "output" && scene.value?.shown && !tab.value && allows("explain")) {
    explain([row, column]);
  }
}
