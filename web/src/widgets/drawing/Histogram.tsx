import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { Histogram as Counts } from "../../engine/protocol";
import { formatCount, formatValue, t } from "../../i18n";
import { useDrag, type Spot } from "../../ui/drag";
import { clamp } from "../../ui/numbers";
import "./histogram.css";

interface Props {
  counts: Counts;
  title: string;
  /** With these, a threshold is marked on it and can be dragged. */
  level?: number | null;
  onLevel?: (level: number) => void;
}

export function Histogram({
  counts: { low, width, channels },
  title,
  level = null,
  onLevel,
}: Props): JSX.Element {
  const hovered = useSignal<number | null>(null);
  const bins = channels[0]?.length ?? 1;
  // One towering bin, usually the background, is cut off so that the rest can be read.
  const [tallest = 1, next = 0] = channels.flat().sort((a, b) => b - a);
  const top = Math.max(1, bins > 2 && next > 0 ? Math.min(tallest, 1.5 * next) : tallest);
  const gap = bins <= 64 ? 0.08 : 0;
  const outline = (counts: number[]): string =>
    counts.map((count, at) => `M${at + gap} 1V${1 - Math.min(count / top, 1)}H${at + 1 - gap}V1z`).join("");
  const startOf = (bin: number): string => formatValue(low + bin * width, 4);
  const binAt = ({ across }: Spot): number => clamp(Math.floor(across * bins), 0, bins - 1);
  const pointing = useDrag<SVGSVGElement>({
    onHover: (spot) => (hovered.value = spot && binAt(spot)),
    onPress(spot) {
      hovered.value = binAt(spot);
      onLevel?.(Number((low + hovered.value * width).toPrecision(5)));
    },
  });
  const bin = hovered.value;
  const caption =
    bin === null
      ? t(onLevel ? "histogram.drag" : "histogram.of", { title })
      : t(width === 1 ? "histogram.level" : "histogram.bin", {
          from: startOf(bin),
          to: startOf(bin + 1),
          count: channels.map((counts) => formatCount(counts[bin] ?? 0)).join(" / "),
        });
  return (
    <figure class="histogram" dir="ltr">
      <svg
        viewBox={`0 0 ${bins} 1`}
        preserveAspectRatio="none"
        role="img"
        aria-label={t("histogram.of", { title })}
        data-draggable={onLevel && true}
        {...pointing}
      >
        {channels.map((counts, at) => (
          <path key={at} d={outline(counts)} data-channel={channels.length > 1 ? at : undefined} />
        ))}
        {level !== null && <path class="level" d={`M${(level - low) / width} 0v1`} />}
      </svg>
      <figcaption>
        <span>{startOf(0)}</span>
        <span dir="auto">{caption}</span>
        <span>{startOf(width === 1 ? bins - 1 : bins)}</span>
      </figcaption>
    </figure>
  );
}
