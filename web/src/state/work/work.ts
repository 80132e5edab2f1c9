/** The user's work, with undo and redo. */
import { batch, computed, signal } from "@preact/signals";
import { sampleNamed, site, type Sample } from "../../engine/catalogue";
import type { Recipe } from "../../engine/protocol";
import type { Source } from "./sources";

export interface Work {
  pictures: { input: Source } & Record<string, Source>;
  recipe: Recipe;
}

const HISTORY = 200;
const MERGE_MILLISECONDS = 1000;

export const workOfSample = ({ id, recipe }: Sample): Work => ({
  pictures: { input: { type: "sample", id } },
  recipe,
});

/** The sample that the work is, if neither its picture nor its recipe has been changed. */
export function untouchedSample({ pictures, recipe }: Work): Sample | undefined {
  const sample = pictures.input.type === "sample" ? sampleNamed(pictures.input.id) : undefined;
  return JSON.stringify(recipe) === JSON.stringify(sample?.recipe) ? sample : undefined;
}

/** The work with its files read whole, or `factor` times smaller each way. */
export function withReduction({ pictures, recipe }: Work, factor: number | undefined): Work {
  const sources = Object.entries(pictures).map(([name, source]) => [
    name,
    source.type === "file" ? { ...source, reduction: factor } : source,
  ]);
  return { pictures: Object.fromEntries(sources) as Work["pictures"], recipe };
}

export const atFullSize = (current: Work): Work => withReduction(current, undefined);

export const work = signal(workOfSample(site.samples[0]));
export const recipe = computed(() => work.value.recipe);
/** False until the user changes what a link or the start page gave them; only then is there work to keep. */
export const isEdited = signal(false);

const past = signal<Work[]>([]);
const future = signal<Work[]>([]);
export const canUndo = computed(() => past.value.length > 0);
export const canRedo = computed(() => future.value.length > 0);

let last: { gesture?: string; time: number } = { time: 0 };

/** Changes in quick succession with the same `gesture`, such as one drag of a slider, undo as one. */
export function commit(next: Work, gesture?: string): void {
  const time = performance.now();
  const merges = gesture !== undefined && gesture === last.gesture && time - last.time < MERGE_MILLISECONDS;
  last = { gesture, time };
  batch(() => {
    if (!merges) past.value = [...past.value, work.value].slice(-HISTORY);
    [future.value, work.value, isEdited.value] = [[], next, true];
  });
}

export function editRecipe(edit: (recipe: Recipe) => Recipe, gesture?: string): void {
  const edited = edit(recipe.value);
  if (edited !== recipe.value) commit({ ...work.value, recipe: edited }, gesture);
}

function moveInHistory(from: typeof past, to: typeof past): void {
  const next = from.value.at(-1);
  if (!next) return;
  last = { time: 0 };
  batch(() => {
    to.value = [...to.value, work.value];
    [from.value, work.value, isEdited.value] = [from.value.slice(0, -1), next, true];
  });
}

export const undo = (): void => moveInHistory(past, future);
export const redo = (): void => moveInHistory(future, past);
