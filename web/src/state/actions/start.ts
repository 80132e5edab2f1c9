/** What the workbench opens on: a link's work, else the saved work, else the first sample. */
import { batch, signal } from "@preact/signals";
import { sampleNamed, site } from "../../engine/catalogue";
import type { Recipe } from "../../engine/protocol";
import { t } from "../../i18n";
import { messageOf } from "../../ui/errors";
import { keysOf, startKeys } from "../page/address";
import { isEmbed } from "../page/embed";
import { showError } from "../page/notices";
import { camera } from "../view/camera";
import { adaptRecipe, followWork } from "../view/scene";
import { applyView } from "../view/view-keys";
import { markPublic } from "../work/sources";
import { startAutosave, loadWork } from "../work/storage";
import { queueTask } from "../work/tasks";
import { commit, isEdited, work, workOfSample } from "../work/work";
import { warnOfMissingPictures } from "./missing-pictures";
import { forgetLink, parseLink, type Link } from "./link";
import { readRecipe } from "./recipe-files";

/** False while it is not yet known what the work is. */
export const hasStarted = signal(false);
let isStarting = false;

const linkFailure = (reason: string): string => t("link.failed", { reason });
const inAddress = (): Link | null => parseLink(keysOf(location.hash));

export function startWorkbench(): void {
  if (isStarting) return;
  isStarting = true;
  void queueTask(async () => {
    // An embed shows what the teacher chose, and leaves the reader's own work alone.
    const saved = isEmbed ? null : await loadWork();
    work.value = saved ?? work.value;
    try {
      await follow(inAddress() ?? (saved ? null : parseLink(startKeys)));
    } catch (error) {
      showError(linkFailure(messageOf(error)));
    }
    hasStarted.value = true;
    followWork();
    if (!isEmbed) startAutosave(forgetLink);
  }, linkFailure);
  addEventListener("hashchange", () => void queueTask(() => follow(inAddress()), linkFailure));
}

export function resetToLink(): Promise<void> {
  return queueTask(async () => {
    const first = workOfSample(site.samples[0]);
    await follow(inAddress() ?? parseLink(new URLSearchParams({ sample: site.samples[0].id })), first);
    camera.value = null;
  }, linkFailure);
}

async function follow(link: Link | null, before = work.value): Promise<void> {
  if (!link) return;
  const recipe = await recipeOf(link, before.recipe);
  Object.values(link.pictures).forEach(markPublic);
  const pictures = { ...(link.pictures.input ? {} : before.pictures), ...link.pictures };
  batch(() => {
    // The earlier work is one undo away, and stays saved until the link's is changed.
    commit({ pictures: { input: before.pictures.input, ...pictures }, recipe });
    isEdited.value = false;
    applyView(link.keys);
    adaptRecipe();
  });
  // The page writes a version into its links. One without is written by hand, for whatever picture is open.
  warnOfMissingPictures(link.keys.has("v") && link.recipe !== null ? link.pictures : null);
}

async function recipeOf({ pictures: { input }, recipe }: Link, before: Recipe): Promise<Recipe> {
  const sample = input?.type === "sample" ? sampleNamed(input.id) : undefined;
  // A sample's own recipe needs no checking, and so no Python.
  if (recipe !== null && recipe !== JSON.stringify(sample?.recipe)) return readRecipe(new Blob([recipe]));
  return sample?.recipe ?? (input ? { ...before, steps: [] } : before);
}
