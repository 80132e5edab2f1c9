/** Putting a picture into the work. */
import { batch } from "@preact/signals";
import { site, type Sample } from "../../engine/catalogue";
import { ask } from "../../engine/engine";
import { withBrowserDecoding } from "../../engine/browser-decoding";
import type { OpenedPicture, Recipe, Size } from "../../engine/protocol";
import { formatMessage, t } from "../../i18n";
import { showError, showInfo, notify } from "../page/notices";
import { adaptRecipe, offerDarkObjects, selectStep } from "../view/scene";
import { viewMode } from "../view/settings";
import { withDarkThreshold, withoutDarkThreshold } from "../work/edits";
import { fileOfSource, INPUT, nameOf, reductionFor, sourceOfFile, sourceOfText } from "../work/sources";
import type { FileSource, Source } from "../work/sources";
import { queueTask } from "../work/tasks";
import { commit, untouchedSample, withReduction, work, workOfSample } from "../work/work";
import { batchFiles } from "./batch";
import type { NamedFile } from "./chosen-files";
import { openRecipe } from "./recipe-files";

export function openFile({ path, file }: NamedFile, name = INPUT): void {
  void queueTask(
    async () => openPicture(await sourceOfFile(file, path), name),
    (reason) => t("open.failed", { name: path, reason }),
  );
}

/** Of several pictures the first is opened, to try the recipe on, and all wait for a batch. */
export function openFiles(files: NamedFile[], areMore = false): void {
  const recipes = files.filter(({ path }) => /^[^/]*\.json$/i.test(path));
  const pictures = files.filter((file) => !recipes.includes(file));
  if (recipes[0]) openRecipe(new File([recipes[0].file], recipes[0].path));
  if (pictures[0] && !areMore) openFile(pictures[0]);
  if (areMore || pictures.length > 1) batchFiles.value = [...(areMore ? batchFiles.value : []), ...pictures];
  if (recipes.length > 1) showInfo(t("open.onlyFirst"));
  if (files.length === 0) showError(t("open.emptyFolder"));
}

export function openText(text: string, name = INPUT): void {
  void queueTask(
    () => openPicture(sourceOfText(text), name),
    (reason) => t("matrix.unreadable", { reason }),
  );
}

export function openSource(source: Source, name = INPUT): void {
  void queueTask(
    () => openPicture(source, name),
    (reason) => t("open.failed", { name: nameOf(source), reason }),
  );
}

/** A sample with its own recipe needs no Python to show. */
export function openSample(sample: Sample): void {
  batch(() => {
    commit(workOfSample(sample));
    viewMode.value = sample.composite ?? "side";
    selectStep(null);
  });
}

/** A small change, which needs no reading first. */
export function changeSource(name: string, source: Source): void {
  commit({ ...work.value, pictures: { ...work.value.pictures, [name]: source } }, `picture:${name}`);
}

export const reduceBy = (factor: number | undefined): void => commit(withReduction(work.value, factor));

export function removePicture(name: string): void {
  const others = Object.entries(work.value.pictures).filter(([other]) => other !== name);
  commit({ ...work.value, pictures: { input: work.value.pictures.input, ...Object.fromEntries(others) } });
}

/** The work changes only once Python has read the picture. */
export async function openPicture(given: Source, name: string): Promise<Source> {
  const { id, load } = fileOfSource(given);
  const file = await load();
  const [blob, opened] = await withBrowserDecoding(
    file,
    async (bytes) => [bytes, await ask("open_picture", { id }, { files: [bytes] })] as const,
  );
  const source = given.type === "file" ? described({ ...given, blob }, opened) : given;
  const notes = [...(blob === file ? [] : [t("open.byBrowser")]), ...opened.notes.map(formatMessage)];
  if (notes.length > 0) showInfo(notes.join(" "));
  const { input } = work.value.pictures;
  const recipe = name === INPUT ? recipeFor(opened.darkObjects && source.type !== "grid") : work.value.recipe;
  const next = { pictures: { ...work.value.pictures, [name]: source }, recipe };
  batch(() => {
    commit(withReduction(next, name !== INPUT && input.type === "file" ? input.reduction : undefined));
    adaptRecipe();
  });
  if (name === INPUT) offerReduction(opened.size);
  return source;
}

/** A small matrix becomes one that can be edited, and carried in a link. */
function described(source: FileSource, { typed, summary, size, frames }: OpenedPicture): Source {
  if (!typed) return { ...source, size, ...(frames > 1 && { frames }) };
  return summary.kind === "binary"
    ? { type: "grid", rows: typed.map((row) => row.join("")) }
    : { type: "matrix", rows: typed.map((row) => row.join(" ")) };
}

function offerReduction(size: Size): void {
  const factor = reductionFor(size);
  if (factor === 1) return;
  notify({
    tone: "info",
    text: t("open.large", { megapixels: Math.round((size[0] * size[1]) / 1e5) / 10 }),
    action: { label: t("open.reduce"), run: () => reduceBy(factor) },
  });
}

/** The recipe that the page opened on goes with its picture; one that the user chose or built stays. */
function recipeFor(darkObjects: boolean): Recipe {
  const empty: Recipe = { format: 1, objects: "light", steps: [] };
  const recipe =
    untouchedSample(work.value) === site.samples[0] ? empty : withoutDarkThreshold(work.value.recipe);
  if (!darkObjects) return recipe;
  const own = recipe.steps.find(({ op, enabled }) => op === "threshold" && enabled !== false);
  if (!own) {
    showInfo(t("open.inkAdded"));
    return withDarkThreshold(recipe);
  }
  if (own.params?.objects !== "dark") offerDarkObjects(own);
  return recipe;
}
