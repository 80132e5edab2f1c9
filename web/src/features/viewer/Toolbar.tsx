import {
  ChartColumn,
  Columns2,
  Contrast,
  Diff,
  GraduationCap,
  Layers2,
  Scan,
  SquareSplitHorizontal,
  Wrench,
  ZoomIn,
  ZoomOut,
} from "lucide-preact";
import type { JSX } from "preact";
import { t } from "../../i18n";
import { allows } from "../../state/page/embed";
import { camera, cameraOf, zoomBy, mainViewport } from "../../state/view/camera";
import { isExplaining, tab } from "../../state/view/explanation";
import { viewMode, showsHistogram, stretchesContrast } from "../../state/view/settings";
import { Button, Segmented, Select } from "../../ui/controls";
import { isHandheld } from "../../ui/layout";
import { Menu } from "../../ui/Menu";
import { ZOOM_STEP } from "./gestures";
import { ResultTools } from "./ResultTools";

export function Toolbar(): JSX.Element {
  const viewport = mainViewport.value;
  const percent = viewport ? 100 * cameraOf(viewport).zoom : 100;
  const zoom = <span class="zoom">{t("viewer.percent", { percent: Math.round(percent) })}</span>;
  const Choice = isHandheld.value ? Select : Segmented;
  return (
    <div class="viewer-toolbar">
      <Choice
        label={t("viewer.mode")}
        value={viewMode.value}
        options={[
          ["side", t("viewer.side"), Columns2],
          ["slider", t("viewer.slider"), SquareSplitHorizontal],
          ["changes", t("viewer.changes"), Diff],
          ["overlay", t("viewer.overlay"), Layers2],
        ]}
        onChange={(next) => (viewMode.value = next)}
      />
      <div class="viewer-tools">
        {allows("explain") && (
          <Button
            icon={GraduationCap}
            label={t("study.open")}
            caption={t("study.open")}
            quiet={isHandheld.value}
            showsLabel
            pressed={isExplaining.value}
            onClick={() => (tab.value = isExplaining.value ? null : "pixel")}
          />
        )}
        <Menu title={t("viewer.tools")} caption={t("viewer.tools")} icon={Wrench}>
          {isHandheld.value && <ResultTools />}
          <Button
            icon={ChartColumn}
            label={t("viewer.histogram")}
            quiet
            pressed={showsHistogram.value}
            onClick={() => (showsHistogram.value = !showsHistogram.value)}
          />
          <Button
            icon={Contrast}
            label={t("viewer.stretch")}
            quiet
            pressed={stretchesContrast.value}
            onClick={() => (stretchesContrast.value = !stretchesContrast.value)}
          />
          <Button
            icon={ZoomOut}
            label={t("viewer.zoomOut")}
            quiet
            onClick={() => viewport && zoomBy(viewport, 1 / ZOOM_STEP)}
          />
          {!isHandheld.value && zoom}
          <Button
            icon={ZoomIn}
            label={t("viewer.zoomIn")}
            quiet
            onClick={() => viewport && zoomBy(viewport, ZOOM_STEP)}
          />
        </Menu>
        {isHandheld.value && zoom}
        <Button
          icon={Scan}
          label={t("viewer.fit")}
          caption={t("caption.fit")}
          quiet
          onClick={() => (camera.value = null)}
        />
      </div>
    </div>
  );
}
