/** The figure of all steps. The page words the labels, since it knows the reader's language. */
import { ask } from "../../engine/engine";
import { pngOf } from "../../engine/browser-decoding";
import type { FigureLabel } from "../../engine/protocol";
import { formatValue, t } from "../../i18n";
import { stemOf } from "../../state/actions/download";
import { saveFile } from "../../state/page/save-file";
import { filesOf, scene } from "../../state/view/scene";
import { settingsOf, titleOf } from "../../state/work/labels";
import { nameOf } from "../../state/work/sources";
import { queueTask } from "../../state/work/tasks";
import { work, type Work } from "../../state/work/work";

const SVG = "image/svg+xml";
/** Enough for print, and within what every browser's canvas holds. */
const [BEST_ZOOM, MOST_PIXELS] = [3, 16e6];

function labelsOf({ pictures, recipe }: Work): FigureLabel[] {
  const measureOf = (id: string): string => {
    const measured = scene.value?.steps.find((state) => state.id === id)?.measured;
    if (typeof measured === "number") return t("results.number", { value: formatValue(measured) });
    return measured ? t("results.rows", { count: measured.rows }) : "";
  };
  const steps = recipe.steps.filter(({ enabled }) => enabled !== false);
  return [
    ...Object.entries(pictures).map(([name, source]): FigureLabel => [
      name,
      titleOf(recipe, name),
      nameOf(source),
    ]),
    ...steps.map((step): FigureLabel => {
      const caption = [settingsOf(recipe, step), measureOf(step.id)].filter(Boolean).join(" · ");
      return [step.id, titleOf(recipe, step.id), caption];
    }),
  ];
}

export function downloadFigure(suffix: "png" | "svg"): void {
  void queueTask(
    async () => {
      const current = work.value;
      const args = { recipe: current.recipe, labels: labelsOf(current) };
      const text = await ask("export_figure", args, { pictures: filesOf(current) });
      const [, width, height] = /width="(\d+)" height="(\d+)"/.exec(text) ?? [];
      const zoom = Math.min(BEST_ZOOM, Math.sqrt(MOST_PIXELS / (Number(width) * Number(height))));
      const file = suffix === "svg" ? text : await pngOf(new Blob([text]), SVG, zoom);
      if (!file) throw new Error(t("save.noPng"));
      saveFile(`${stemOf(current)}-figure.${suffix}`, file);
    },
    (reason) => t("export.failed", { reason }),
  );
}
