/** The votes of a Hough transform, linked both ways to the picture. */
import { useSignalEffect } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import type { Outlines, Size, Votes } from "../../engine/protocol";
import { formatValue, t, translate } from "../../i18n";
import { hoveredPixel } from "../../state/view/camera";
import { chosenRow } from "../../state/view/choice";
import { probe, probeAt } from "../../state/view/probe";
import { paintWhole } from "../../state/view/tiles";
import { useDrag, type Spot } from "../../ui/drag";
import { useBox } from "../../ui/hooks";
import { clamp } from "../../ui/numbers";
import { CURVE_COLOUR, MARK_COLOUR } from "./marks";
import { paintOutlines } from "./outlines";
import "./accumulator.css";

/** `trail` is drawn over it, unless something is pointed at. */
export function Accumulator({ votes, trail }: { votes: Votes; trail?: Outlines }): JSX.Element {
  const { drawing, size, axes, peaks } = votes;
  const canvas = useRef<HTMLCanvasElement>(null);
  const box = useBox(canvas).value;
  const [width, height] = [
    Math.round(box.width * devicePixelRatio),
    Math.round(box.height * devicePixelRatio),
  ];
  const [probed, chosen] = [probe.value, peaks[chosenRow.value ?? -1]];

  const cellAt = ({ across, down }: Spot): Size => [
    clamp(Math.floor(down * size[0]), 0, size[0] - 1),
    clamp(Math.floor(across * size[1]), 0, size[1] - 1),
  ];
  const pointAt = (spot: Spot | null): void => probeAt(spot ? cellAt(spot) : (chosen ?? null), null);
  const pointing = useDrag<HTMLCanvasElement>({ onHover: pointAt, onPress: pointAt, holds: true });

  useSignalEffect(() => probeAt(null, hoveredPixel.value));
  useEffect(() => {
    probeAt(chosen ?? null, null);
    return () => probeAt(null, null);
  }, [chosen]);

  useLayoutEffect(() => {
    const context = canvas.current?.getContext("2d");
    if (!context) return;
    paintWhole(context, drawing, [0, width, height]);
    const [across, down] = [width / size[1], height / size[0]];
    Object.assign(context, { strokeStyle: CURVE_COLOUR, lineWidth: 1.5 * devicePixelRatio });
    for (const [row, column] of peaks) {
      context.beginPath();
      context.arc((column + 0.5) * across, (row + 0.5) * down, 6 * devicePixelRatio, 0, 2 * Math.PI);
      context.stroke();
    }
    const matrix = new DOMMatrix([across, 0, 0, down, across / 2, down / 2]);
    const marked = probed?.votes ?? trail;
    if (marked) paintOutlines(context, marked, matrix, MARK_COLOUR);
  });

  const [rows, columns] = axes.map(({ title, first, last }) =>
    t("votes.axis", { title: translate(title), first: formatValue(first, 4), last: formatValue(last, 4) }),
  ) as [string, string];
  const measures = Object.entries(probed?.measures ?? {}).map(
    ([name, value]) => `${name} = ${formatValue(value, 4)}`,
  );
  return (
    <figure class="accumulator">
      <canvas
        ref={canvas}
        width={width}
        height={height}
        role="img"
        aria-label={t("votes.title")}
        {...pointing}
      />
      <figcaption>
        <span>{t("votes.axes", { rows, columns })}</span>
        <span>
          {measures.join(", ") ||
            t("votes.cutoff", { cutoff: formatValue(votes.cutoff, 3), top: formatValue(votes.top, 3) })}
        </span>
      </figcaption>
    </figure>
  );
}
