/** What the page opens on: a link's work, else the saved work, else the first sample. */
import { batch, signal } from "@preact/signals";
import { sampleNamed } from "../engine/catalogue";
import { messageOf } from "../engine/errors";
import type { Recipe } from "../engine/protocol";
import { t } from "../i18n";
import { readRecipe } from "../recipe/files";
import { forgetLink, parseLink, type Link } from "./link";
import { complain } from "./notices";
import { adaptRecipe, followWork } from "./scene";
import { keepWork, loadWork } from "./storage";
import { inTurn } from "./tasks";
import { applyView } from "./view";
import { commit, isEdited, work } from "./work";

/** False while it is not yet known what the work is. */
export const hasStarted = signal(false);

const linkFailure = (reason: string): string => t("link.failed", { reason });

export function startWorkbench(): void {
  void inTurn(async () => {
    work.value = (await loadWork()) ?? work.value;
    await followLink().catch((error: unknown) => complain(linkFailure(messageOf(error))));
    hasStarted.value = true;
    followWork();
    keepWork(forgetLink);
  }, linkFailure);
  addEventListener("hashchange", () => void inTurn(followLink, linkFailure));
}

async function followLink(): Promise<void> {
  const link = parseLink(location.hash);
  if (!link) return;
  const recipe = await recipeOf(link);
  const pictures = { ...(link.pictures.input ? {} : work.value.pictures), ...link.pictures };
  batch(() => {
    // The earlier work is one undo away, and stays saved until the link's is changed.
    commit({ pictures: { input: work.value.pictures.input, ...pictures }, recipe });
    isEdited.value = false;
    applyView(link.keys);
    adaptRecipe();
  });
}

async function recipeOf({ pictures: { input }, recipe }: Link): Promise<Recipe> {
  if (recipe !== null) return readRecipe(new Blob([recipe]));
  const sample = input?.type === "sample" ? sampleNamed(input.id) : undefined;
  return sample?.recipe ?? (input ? { ...work.value.recipe, steps: [] } : work.value.recipe);
}
