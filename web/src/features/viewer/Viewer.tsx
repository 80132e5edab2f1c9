import type { ComponentChildren, JSX } from "preact";
import type { Layer, Size } from "../../engine/protocol";
import { formatValue, t } from "../../i18n";
import { hoveredPixel } from "../../state/view/camera";
import { describe } from "../../state/view/describe";
import { resultOverride } from "../../state/view/overlay";
import { haltReason, isOutdated, runAgain, scene } from "../../state/view/scene";
import { valuesAt } from "../../state/view/values";
import { waitingTasks } from "../../state/work/tasks";
import { Button } from "../../ui/controls";
import { useDelayedFlag } from "../../ui/hooks";
import { EngineStatus } from "../../widgets/status/EngineStatus";
import { Stage } from "./Stage";
import { Toolbar } from "./Toolbar";
import "./viewer.css";

interface Props {
  /** Shown until there is a scene. */
  placeholder: ComponentChildren;
  /** Shown under the pictures. */
  panel: ComponentChildren;
  /** Shown at the end of the footer. */
  status: ComponentChildren;
}

export function Viewer({ placeholder, panel, status }: Props): JSX.Element {
  const failedStep = scene.value?.error?.step;
  // Not a delayed CSS transition, which would have the panes composited anew on every change.
  const isDimmed = useDelayedFlag(isOutdated.value);
  return (
    <section
      class="viewer"
      aria-label={t("viewer.title")}
      aria-busy={(isOutdated.value && haltReason.value === null) || waitingTasks.value > 0}
    >
      <Toolbar />
      <div class="viewer-body" data-outdated={isDimmed || undefined}>
        {scene.value ? <Stage scene={scene.value} /> : placeholder}
        {panel}
        {haltReason.value !== null ? (
          <div class="viewer-message" role="alert">
            {haltReason.value}
            <Button label={t("viewer.runAgain")} onClick={runAgain} />
          </div>
        ) : (
          failedStep && <div class="viewer-message">{t("viewer.failedStep", { step: failedStep })}</div>
        )}
      </div>
      <footer>
        <Readout />
        <Announcement />
        <EngineStatus />
        {status}
      </footer>
    </section>
  );
}

const valueText = (layer: Layer, pixel: Size): string =>
  valuesAt(layer, pixel)
    .map((value) => formatValue(value))
    .join(", ") || "–";

/** Tells a screen reader of each new result. */
function Announcement(): JSX.Element {
  const { layers, steps = [], shown } = (isOutdated.value ? null : scene.value) ?? {};
  const measured = steps.find(({ id }) => id === shown)?.measured;
  const count = typeof measured === "number" ? formatValue(measured) : measured?.rows;
  return (
    <span class="visually-hidden" aria-live="polite">
      {layers && t("results.number", { value: count ?? describe(layers.after) })}
    </span>
  );
}

function Readout(): JSX.Element {
  const [layers, pixel] = [scene.value?.layers, hoveredPixel.value];
  if (!layers || !pixel) return <span class="readout">{layers && describe(layers.after)}</span>;
  const [before, after] = [
    valueText(layers.before, pixel),
    valueText(resultOverride.value?.layer ?? layers.after, pixel),
  ];
  return (
    <span class="readout">{t("viewer.readout", { row: pixel[0], column: pixel[1], before, after })}</span>
  );
}
