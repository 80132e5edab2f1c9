/** Keeps what is on screen in step with the work: every change asks the engine for a new scene. */
import { batch, computed, effect, signal, untracked } from "@preact/signals";
import { isOnHistogram, operationOf, type Sample } from "../../engine/catalogue";
import { offlineCopy } from "../../engine/copy";
import { download } from "../../engine/download";
import { ask, type PictureFile } from "../../engine/engine";
import { Stopped, Superseded } from "../../engine/errors";
import { fileOf, unpack } from "../../engine/pack";
import type { Step, ViewOptions } from "../../engine/protocol";
import { decodeReply } from "../../engine/reply";
import { formatMessage, t } from "../../i18n";
import { messageOf } from "../../ui/errors";
import { showInfo, notify } from "../page/notices";
import { withParam } from "../work/edits";
import { fileOfSource } from "../work/sources";
import { editRecipe, recipe, untouchedSample, work, type Work } from "../work/work";
import { layersByKey, withHeldLayers, type Scene } from "./layers";
import { holdPixels } from "./pixels";
import { baseline, viewMode, showsHistogram, stretchesContrast } from "./settings";

/** The step whose form is open. Its output is shown, unless the view is pinned to the final result. */
export const selectedStep = signal<string | null>(null);
export const pinnedToResult = signal(false);

export const scene = signal<Scene | null>(null);
/** The number of a step that would fail for anyone. A Python step may only be waiting for consent. */
export const faultyStep = computed(() => {
  const error = scene.value?.error;
  return error && error.operation !== "python" ? error.step : null;
});
/** Why the scene is not following the work, if it is not. */
export const haltReason = signal<string | null>(null);

const attempts = signal(0);
const request = computed(() => {
  const open = recipe.value.steps.find(({ id }) => id === selectedStep.value);
  const options: ViewOptions = {
    step: open && !pinnedToResult.value ? selectedStep.value : null,
    baseline: baseline.value,
    composite: viewMode.value === "changes" || viewMode.value === "overlay" ? viewMode.value : null,
    histogram: showsHistogram.value,
    stretch: stretchesContrast.value,
    inputHistogramOf: open && operationOf(open).params.some(isOnHistogram) ? open.id : null,
  };
  return { work: work.value, options, attempt: attempts.value };
});
type Request = typeof request.value;

const answered = signal<Request | null>(null);
export const isOutdated = computed(() => answered.value !== request.value);

let adapts = false;

/** Let the next run add the conversion steps that the recipe lacks. */
export function adaptRecipe(): void {
  adapts = true;
  runAgain();
}

export function runAgain(): void {
  attempts.value++;
}

export function selectStep(id: string | null): void {
  batch(() => {
    [selectedStep.value, pinnedToResult.value] = [id, false];
  });
}

export const filesOf = ({ pictures }: Work): Record<string, PictureFile> =>
  Object.fromEntries(Object.entries(pictures).map(([name, source]) => [name, fileOfSource(source)]));

export function followWork(): void {
  effect(() => {
    const current = request.value;
    untracked(() => {
      // A newly chosen sample may have to wait for Python or a library, so its preview races the engine.
      const sample = current.work !== answered.value?.work && untouchedSample(current.work);
      if (sample && !offlineCopy) showPreview(sample, current).catch(console.warn); // the engine's own scene will follow
      void refresh(current);
    });
  });
}

async function showPreview(sample: Sample, asked: Request): Promise<void> {
  const { step, baseline, composite, ...extras } = asked.options;
  if (composite !== sample.composite) return;
  if (step !== null || baseline !== "original" || Object.values(extras).some(Boolean)) return;
  const files = await unpack(await download(sample.preview));
  const count = Object.keys(files).length - 1;
  const buffers = Array.from({ length: count }, (_, n) => fileOf(files, String(n)).slice().buffer);
  const reply = decodeReply(new TextDecoder().decode(fileOf(files, "reply")), buffers);
  if ("result" in reply && asked === request.value && isOutdated.value) show(reply.result as Scene, asked);
}

async function refresh(asked: Request): Promise<void> {
  const held = layersByKey(scene.value);
  const letGo = holdPixels(scene.value);
  haltReason.value = null;
  try {
    const args = { options: asked.options, recipe: asked.work.recipe, adapt: adapts, held: [...held.keys()] };
    const next = await ask("view", args, { pictures: filesOf(asked.work), caller: "workbench" });
    show(withHeldLayers(next, held), asked);
    if (asked === request.value) accept(next.adapted);
  } catch (error) {
    if (error instanceof Superseded || asked !== request.value) return;
    haltReason.value = error instanceof Stopped ? t("viewer.stopped") : messageOf(error);
  } finally {
    letGo();
  }
}

let letGoOfShown = holdPixels(null);

function show(next: Scene, asked: Request): void {
  const letGoOfEarlier = letGoOfShown;
  letGoOfShown = holdPixels(next);
  letGoOfEarlier();
  batch(() => {
    [scene.value, answered.value] = [next, next.adapted ? null : asked];
  });
}

/** Added conversions are part of the change that called for them, so one undo takes back both. */
function accept(adapted: Scene["adapted"]): void {
  adapts = false;
  if (!adapted) return;
  work.value = { ...work.value, recipe: adapted.recipe };
  showInfo(adapted.notes.map(formatMessage).join(" "));
  const doubtful = adapted.recipe.steps.find(({ id }) => id === adapted.doubtful);
  if (doubtful) offerDarkObjects(doubtful);
}

export function offerDarkObjects(threshold: Step): void {
  const run = (): void => editRecipe((current) => withParam(current, threshold, "objects", "dark"));
  notify({ tone: "info", text: t("open.inkOffered"), action: { label: t("open.useDark"), run } });
}
