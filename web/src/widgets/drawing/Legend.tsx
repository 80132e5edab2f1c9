/** What the colours mean. This is where the page says what counts as object. */
import type { JSX } from "preact";
import type { Composite, Drawing, Layer } from "../../engine/protocol";
import { formatCount, formatValue, t } from "../../i18n";
import { CURVE_COLOUR } from "./marks";
import "./legend.css";

const colourOf = ({ palette }: Drawing, index: number): string =>
  `rgb(${(palette?.subarray(3 * index, 3 * index + 3) ?? [index, index, index]).join(" ")})`;

export function Key({ colour, text }: { colour: string; text: string }): JSX.Element {
  return (
    <span class="key">
      <i style={{ background: colour }} />
      {text}
    </span>
  );
}

export function Legend({ layer: { scale, kind, objects, drawing } }: { layer: Layer }): JSX.Element {
  if (scale.type === "binary") {
    return (
      <span class="legend">
        <Key
          colour={`radial-gradient(circle closest-side, ${objects === "dark" ? "#000 62%, #fff" : "#fff 62%, #000"} 70%)`}
          text={t(`legend.objects.${objects}`)}
        />
      </span>
    );
  }
  if (scale.type === "labels") {
    const stripes = [1, 2, 3].map((index) => `${colourOf(drawing, index)} 0 ${33.4 * index}%`);
    return (
      <span class="legend">
        <Key colour={`linear-gradient(to right, ${stripes.join()})`} text={t("legend.labels")} />
      </span>
    );
  }
  const colours = [1, 43, 85, 127, 170, 212, 254].map((index) => colourOf(drawing, index));
  return (
    <span class="legend" data-scale={scale.type}>
      <span class="key" dir="ltr">
        {formatValue(scale.low, 4)}
        <i class="ramp" style={{ background: `linear-gradient(to right, ${colours.join()})` }} />
        {formatValue(scale.high, 4)}
      </span>
      {scale.type === "map" && <span>{t("legend.map")}</span>}
      {scale.type === "linear" && kind === "grey" && drawing.palette === null && (
        <Key colour="#cc79a7" text={t("legend.undefined")} />
      )}
      {scale.type === "linear" && <span>{t(objects === "dark" ? "legend.dark" : "legend.bright")}</span>}
    </span>
  );
}

/** Where each kind of drawing has its gained and its lost colour in the palette. */
const PLACES = { sets: [2, 1], values: [254, 0] } as const;

export function CompositeLegend({
  composite,
  layer,
}: {
  composite: Composite | null;
  layer: Layer;
}): JSX.Element {
  if (!composite) return <span class="legend">{t("viewer.incomparable")}</span>;
  const { type, drawing, gained, lost } = composite;
  if (type === "overlay") {
    if (layer.kind !== "binary") return <Legend layer={layer} />;
    return (
      <span class="legend">
        <Key colour="var(--origin)" text={t("legend.gained.overlay", { count: formatCount(gained) })} />
      </span>
    );
  }
  const [up, down] = PLACES[type];
  return (
    <span class="legend">
      <Key colour={colourOf(drawing, up)} text={t(`legend.gained.${type}`, { count: formatCount(gained) })} />
      <Key colour={colourOf(drawing, down)} text={t(`legend.lost.${type}`, { count: formatCount(lost) })} />
      {type === "sets" && <Key colour={colourOf(drawing, 3)} text={t("legend.kept")} />}
    </span>
  );
}

export function CurvesLegend({ count }: { count: number }): JSX.Element {
  return (
    <span class="legend">
      <Key colour={CURVE_COLOUR} text={t("legend.curves", { count: formatCount(count) })} />
    </span>
  );
}
