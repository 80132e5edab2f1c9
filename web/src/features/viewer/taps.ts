/** What a click on the picture does, and the marks that it leaves. */
import type { Size } from "../../engine/protocol";
import { changeSource } from "../../state/actions/open";
import { allows } from "../../state/page/embed";
import { chooseAt, chosenBox } from "../../state/view/choice";
import { explain, tab } from "../../state/view/explanation";
import { resultOverride } from "../../state/view/overlay";
import { openPoints, type Side } from "../../state/view/points";
import { probe } from "../../state/view/probe";
import { scene } from "../../state/view/scene";
import { INPUT, withCell } from "../../state/work/sources";
import { work } from "../../state/work/work";
import type { Marks } from "../../widgets/drawing/marks";

/** In screen pixels: a click this near a point means that point. */
const REACH = 9;

export const marksOn = (side: Side): Marks => ({
  curves: side === "output" ? ((resultOverride.value ?? scene.value?.layers)?.curves ?? null) : null,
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
