/** Puts a state into the viewer: its picture, its legend, and the curves and rings over it. */
import { batch } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect } from "preact/hooks";
import type { IterationState } from "../../../engine/protocol";
import { formatCount, formatMessage, t } from "../../../i18n";
import type { CanvasMapping } from "../../../state/view/canvas-mapping";
import { annotation, resultOverride } from "../../../state/view/overlay";
import type { Side } from "../../../state/view/points";
import { Key, Legend } from "../../../widgets/drawing/Legend";
import { circlesAround, CURVE_COLOUR, MARK_COLOUR, stroke } from "../../../widgets/drawing/marks";
import { paintOutlines } from "../../../widgets/drawing/outlines";

const GUIDE_COLOUR = "#80a0b0";

export function useStateInViewer(state: IterationState | null): void {
  useLayoutEffect(() => {
    if (!state) return;
    batch(() => {
      const title = t("player.title", { number: formatCount(state.number) });
      resultOverride.value = { title, layer: state.layer, legend: <StateLegend state={state} /> };
      annotation.value = (context, frame, side) => paintState(context, frame, side, state);
    });
    return () => {
      resultOverride.value = annotation.value = null;
    };
  }, [state]);
}

function StateLegend({
  state: { legend, layer, guide, curves, focus },
}: {
  state: IterationState;
}): JSX.Element {
  const lines = [
    [guide, GUIDE_COLOUR, "player.key.guide"],
    [curves, CURVE_COLOUR, "player.key.curves"],
    [focus, MARK_COLOUR, "player.key.focus"],
  ] as const;
  const all = [
    ...legend.map(({ colour, text }) => ({ colour: `rgb(${colour.join(" ")})`, text: formatMessage(text) })),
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

function paintState(
  context: CanvasRenderingContext2D,
  frame: CanvasMapping,
  side: Side,
  state: IterationState,
): void {
  if (side !== "output") return;
  paintOutlines(context, state.guide, frame.matrix, GUIDE_COLOUR);
  paintOutlines(context, state.curves, frame.matrix, CURVE_COLOUR);
  paintOutlines(context, state.focus, frame.matrix, MARK_COLOUR);
  stroke(context, circlesAround(frame, state.points), MARK_COLOUR);
}
