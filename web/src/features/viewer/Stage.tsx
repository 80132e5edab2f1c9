/** The pictures with their captions, in the arrangement that the mode asks for. */
import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Layer, Size } from "../../engine/protocol";
import { t } from "../../i18n";
import { camera, fitted, hoveredPixel } from "../../state/view/camera";
import type { Scene } from "../../state/view/layers";
import { resultOverride } from "../../state/view/overlay";
import { baseline, chosenBaseline, viewMode, needsInput } from "../../state/view/settings";
import { titleOf } from "../../state/work/labels";
import { recipe } from "../../state/work/work";
import { Select } from "../../ui/controls";
import { useBox } from "../../ui/hooks";
import { isHandheld } from "../../ui/layout";
import { Histogram } from "../../widgets/drawing/Histogram";
import { CompositeLegend, CurvesLegend, Legend } from "../../widgets/drawing/Legend";
import type { PaneContent } from "./paint";
import { Pane } from "./Pane";
import { ResultTools } from "./ResultTools";

const CAPTION_HEIGHT = 36;
const contentOf = (layer: Layer): PaneContent => ({ layer, drawing: layer.drawing });

export function Stage({ scene: { layers, shown } }: { scene: Scene }): JSX.Element {
  const stage = useRef<HTMLDivElement>(null);
  const { width, height } = useBox(stage).value;
  const guest = resultOverride.value;
  const [before, after, composite] = [
    layers.before,
    guest?.layer ?? layers.after,
    guest ? null : layers.composite,
  ];
  const result: PaneContent = { layer: after, drawing: guest?.drawing ?? (composite ?? after).drawing };
  const size: Size = [Math.max(before.shape[0], after.shape[0]), Math.max(before.shape[1], after.shape[1])];
  useLayoutEffect(() => {
    camera.value = hoveredPixel.value = null;
  }, [before.shape[0], before.shape[1]]);

  const zoomIn = (across: number, down: number): number =>
    fitted({ box: { width: width / across, height: height / down - CAPTION_HEIGHT }, size }).zoom;
  const isStacked = viewMode.value === "side" && zoomIn(1, 2) > 1.1 * zoomIn(2, 1);
  const isStep = shown !== null && recipe.value.steps.some(({ id }) => id === shown);
  const title = guest?.title ?? (isStep ? titleOf(recipe.value, shown) : t("viewer.result"));
  const isOriginal =
    viewMode.value === "overlay" || (viewMode.value !== "changes" && baseline.value === "original");
  const beforeTitle = t(isOriginal ? "picture.original" : "viewer.previous");
  const beforeCaption = (
    <Caption>
      {needsInput.value ? (
        <h2>{beforeTitle}</h2>
      ) : (
        <Select
          label={t("viewer.compare")}
          value={baseline.value}
          options={[
            ["original", t("picture.original")],
            ["previous", t("viewer.previous")],
          ]}
          onChange={(next) => (chosenBaseline.value = next)}
        />
      )}
      <Legend layer={before} />
    </Caption>
  );
  const afterCaption = (legend: ComponentChildren): JSX.Element => (
    <Caption>
      <h2>{title}</h2>
      {!isHandheld.value && (
        <span class="caption-tools">
          <ResultTools />
        </span>
      )}
      {guest ? (
        (guest.legend ?? <Legend layer={after} />)
      ) : layers.curves ? (
        <CurvesLegend count={layers.curves.sizes.length} />
      ) : (
        legend
      )}
    </Caption>
  );

  return (
    <>
      <div ref={stage} class="stage" data-mode={viewMode.value} data-stacked={isStacked || undefined}>
        {viewMode.value === "side" && (
          <>
            {beforeCaption}
            <Pane extent={size} label={beforeTitle} sheet={contentOf(before)} isOriginal={isOriginal} />
            {afterCaption(<Legend layer={after} />)}
            <Pane extent={size} label={title} sheet={result} isMain />
          </>
        )}
        {viewMode.value === "slider" && (
          <>
            {beforeCaption}
            {afterCaption(<Legend layer={after} />)}
            <Pane extent={size} label={title} sheet={result} earlier={contentOf(before)} isMain />
          </>
        )}
        {(viewMode.value === "changes" || viewMode.value === "overlay") && (
          <>
            {afterCaption(<CompositeLegend composite={composite} layer={after} />)}
            <Pane extent={size} label={title} sheet={result} isMain />
          </>
        )}
      </div>
      {before.histogram && after.histogram && (
        <div class="histograms">
          <Histogram counts={before.histogram} title={beforeTitle} />
          <Histogram counts={after.histogram} title={title} />
        </div>
      )}
    </>
  );
}

function Caption({ children }: { children: ComponentChildren }): JSX.Element {
  return <div class="caption">{children}</div>;
}
