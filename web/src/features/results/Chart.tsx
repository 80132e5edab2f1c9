/** One curve, with its values under the pointer. */
import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { formatValue, t } from "../../i18n";
import { useDrag, type Spot } from "../../ui/drag";
import { useBox } from "../../ui/hooks";

const MARGIN = { left: 44, right: 10, top: 8, bottom: 20 };
const MAX_DOTS = 60;
const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });

interface Props {
  title: string;
  across: string;
  xs: number[];
  ys: number[];
}

/** Round values that span the data, a few of them. */
function ticksOf(values: number[]): number[] {
  const finite = values.filter(Number.isFinite);
  const [low, high] = [Math.min(...finite), Math.max(...finite)];
  if (finite.length === 0) return [0, 1];
  const rough = Math.max((high - low || 1) / 4, finite.every(Number.isInteger) ? 1 : 0);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.floor(low / step);
  return Array.from(
    { length: Math.max(Math.ceil(high / step) - first, 1) + 1 },
    (_, at) => (first + at) * step,
  );
}

function scaleOf(ticks: number[], from: number, to: number): (value: number) => number {
  const [low = 0, high = 1] = [ticks[0], ticks.at(-1)];
  return (value) => from + ((value - low) / (high - low)) * (to - from);
}

export function Chart({ title, across, xs, ys }: Props): JSX.Element {
  const frame = useRef<HTMLDivElement>(null);
  const { width, height } = useBox(frame).value;
  const pointed = useSignal<number | null>(null);
  const [xTicks, yTicks] = [ticksOf(xs), ticksOf(ys)];
  const [x, y] = [
    scaleOf(xTicks, MARGIN.left, width - MARGIN.right),
    scaleOf(yTicks, height - MARGIN.bottom, MARGIN.top),
  ];
  const points = xs
    .map((value, at) => ({ value, result: ys[at] ?? NaN }))
    .filter(({ result }) => Number.isFinite(result));
  const near = points[pointed.value ?? -1];
  const pointAt = (spot: Spot | null): void => {
    const gaps = points.map(({ value }) => Math.abs(x(value) - (spot?.across ?? 0) * width));
    pointed.value = spot && gaps.indexOf(Math.min(...gaps));
  };
  const pointing = useDrag<SVGSVGElement>({ onHover: pointAt, onPress: pointAt });
  const name = t("results.chart", { title, across });
  return (
    <figure class="chart">
      <figcaption>
        {name}{" "}
        <b>
          {near && t("results.point", { value: formatValue(near.result), across: formatValue(near.value) })}
        </b>
      </figcaption>
      <div ref={frame} dir="ltr">
        <svg role="img" aria-label={name} {...pointing}>
          {yTicks.map((tick) => (
            <g key={tick}>
              <line x1={MARGIN.left} x2={width - MARGIN.right} y1={y(tick)} y2={y(tick)} />
              <text x={MARGIN.left - 6} y={y(tick) + 4} text-anchor="end">
                {compact.format(tick)}
              </text>
            </g>
          ))}
          {xTicks.map((tick) => (
            <text key={tick} x={x(tick)} y={height - 4} text-anchor="middle">
              {compact.format(tick)}
            </text>
          ))}
          <polyline points={points.map(({ value, result }) => `${x(value)},${y(result)}`).join(" ")} />
          {points
            .filter((point) => points.length <= MAX_DOTS || point === near)
            .map((point) => (
              <circle
                key={point.value}
                cx={x(point.value)}
                cy={y(point.result)}
                r={point === near ? 5 : 2.5}
              />
            ))}
        </svg>
      </div>
    </figure>
  );
}
