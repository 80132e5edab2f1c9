/** Puts a state into the viewer: its picture, its legend, and the curves and rings over it. */
import { batch } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect } from "preact/hooks";
import type { Side } from "../../recipe/points";
import { formatCount, say, t } from "../../i18n";
import { Key, Legend } from "../../viewer/Legend";
import { paintOutlines } from "../../viewer/outlines";
import { CURVE_COLOUR, MARK_COLOUR, type Frame } from "../../viewer/paint";
import { annotation, exhibit } from "../state";
import type { State } from "./protocol";

const GUIDE_COLOUR = "#80a0b0";

export function useStage(state: State | null): void {
  useLayoutEffect(() => {
    if (!state) return;
    batch(() => {
      const title = t("player.title", { number: formatCount(state.number) });
      exhibit.value = { title, layer: state.layer, legend: <StateLegend state={state} /> };
      annotation.value = (context, frame, side) => paintState(context, frame, side, state);
    });
    return () => {
      exhibit.value = annotation.value = null;
    };
  }, [state]);
}

function StateLegend({ state: { keys, layer, guide, curves, focus } }: { state: State }): JSX.Element {
  const lines = [
    [guide, GUIDE_COLOUR, "player.key.guide"],
    [curves, CURVE_COLOUR, "player.key.curves"],
    [focus, MARK_COLOUR, "player.key.focus"],
  ] as const;
  const all = [
    ...keys.map(({ colour, text }) => ({ colour: `rgb(${colour.join(" ")})`, text: say(text) })),
    ...lines.flatMap(([{ sizes }, colour, key]) => (sizes.length > 0 ? [{ colour, text: t(key) }] : [])),
  ];
  if (all.length === 0) return <Legend layer={layer} />;
  return (
    <span class="legend">
      {all.map((key) => (
        <Key key={key.colour} {...key} />
      ))}
    </span>
  );
}

function paintState(context: CanvasRenderingContext2D, frame: Frame, side: Side, state: State): void {
  if (side !== "output") return;
  const matrix = new DOMMatrix([frame.scale, 0, 0, frame.scale, frame.x(0.5), frame.y(0.5)]);
  paintOutlines(context, state.guide, matrix, GUIDE_COLOUR);
  paintOutlines(context, state.curves, matrix, CURVE_COLOUR);
  paintOutlines(context, state.focus, matrix, MARK_COLOUR);
  const [rings, radius] = [new Path2D(), Math.max(6 * devicePixelRatio, 0.4 * frame.scale)];
  for (const [row, column] of state.points) {
    const [x, y] = [frame.x(column + 0.5), frame.y(row + 0.5)];
    rings.moveTo(x + radius, y);
    rings.arc(x, y, radius, 0, 2 * Math.PI);
  }
  for (const [strokeStyle, width] of [
    ["#000", 4],
    [MARK_COLOUR, 2],
  ] as const) {
    Object.assign(context, { strokeStyle, lineWidth: width * devicePixelRatio });
    context.stroke(rings);
  }
}
