/** Putting a picture into the work. */
import { batch } from "@preact/signals";
import { site, type Sample } from "../engine/catalogue";
import { ask } from "../engine/engine";
import type { Recipe } from "../engine/protocol";
import { say, t } from "../i18n";
import { withInkStep, withoutInkStep, withParam } from "../recipe/edits";
import { mode } from "../viewer/settings";
import { inform, notify } from "../workbench/notices";
import { adaptRecipe, select } from "../workbench/scene";
import { inTurn } from "../workbench/tasks";
import { commit, editRecipe, untouchedSample, work, workOfSample } from "../workbench/work";
import { fileOfSource, INPUT, nameOf, sourceOfFile, type Source } from "./sources";

export function openFile(file: File, name = INPUT): void {
  void inTurn(
    async () => {
      if (file.size > site.limits.fileBytes) {
        throw new Error(t("open.tooLarge", { limit: site.limits.fileBytes / 1e6 }));
      }
      await open(await sourceOfFile(file), name);
    },
    (reason) => t("open.failed", { name: file.name, reason }),
  );
}

export function openSource(source: Source, name = INPUT): void {
  void inTurn(
    () => open(source, name),
    (reason) => t("open.failed", { name: nameOf(source), reason }),
  );
}

/** A sample with its own recipe needs no Python to show. */
export function openSample(sample: Sample): void {
  batch(() => {
    commit(workOfSample(sample));
    mode.value = sample.composite ?? "side";
    select(null);
  });
}

export function paint(name: string, rows: string[]): void {
  commit(
    { ...work.value, pictures: { ...work.value.pictures, [name]: { type: "grid", rows } } },
    `paint:${name}`,
  );
}

export function removePicture(name: string): void {
  const others = Object.entries(work.value.pictures).filter(([other]) => other !== name);
  commit({ ...work.value, pictures: { input: work.value.pictures.input, ...Object.fromEntries(others) } });
}

/** The work changes only once Python has read the picture. */
async function open(source: Source, name: string): Promise<void> {
  const { id, load } = fileOfSource(source);
  const { darkObjects, notes } = await ask("open_picture", { id }, { files: [await load()] });
  for (const note of notes) inform(say(note));
  const recipe = name === INPUT ? recipeFor(darkObjects && source.type !== "grid") : work.value.recipe;
  batch(() => {
    commit({ pictures: { ...work.value.pictures, [name]: source }, recipe });
    adaptRecipe();
  });
}

/** The recipe that the page opened on goes with its picture; one that the user chose or built stays. */
function recipeFor(darkObjects: boolean): Recipe {
  const empty: Recipe = { format: 1, objects: "light", steps: [] };
  const recipe = untouchedSample(work.value) === site.samples[0] ? empty : withoutInkStep(work.value.recipe);
  if (!darkObjects) return recipe;
  const own = recipe.steps.find(({ op, enabled }) => op === "threshold" && enabled !== false);
  if (!own) {
    inform(t("open.inkAdded"));
    return withInkStep(recipe);
  }
  if (own.params?.objects !== "dark") {
    const run = (): void => editRecipe((current) => withParam(current, own, "objects", "dark"));
    notify({ tone: "info", text: t("open.inkOffered"), action: { label: t("open.useDark"), run } });
  }
  return recipe;
}
