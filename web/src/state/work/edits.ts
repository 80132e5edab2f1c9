/** Changes to a recipe. Each returns a new one. */
import { operationOf } from "../../engine/catalogue";
import type { Recipe, Step, StoredRecipe } from "../../engine/protocol";
import { INPUT, SECOND } from "./sources";

const withSteps = (recipe: Recipe, steps: Step[]): Recipe => ({ ...recipe, steps });

export function freshId(steps: StoredRecipe["steps"], op: string): string {
  const taken = new Set(steps.flatMap(({ id, inputs = [] }) => [id, ...inputs]));
  let id = op;
  for (let n = 2; taken.has(id); n++) id = `${op}${n}`;
  return id;
}

export function withIds(stored: StoredRecipe): Recipe {
  const steps = [...stored.steps];
  steps.forEach((step, index) => (steps[index] = { id: freshId(steps, step.op), ...step }));
  return { ...stored, steps: steps as Step[] };
}

/** What a step at `index` reads if it names no input. */
export const latestBefore = ({ steps }: Recipe, index: number): string =>
  steps.slice(0, index).findLast(({ enabled }) => enabled !== false)?.id ?? INPUT;

/** The names that steps read but that no step has: pictures which the user supplies. */
export function extraPictures({ steps }: Recipe): string[] {
  const own = new Set([INPUT, ...steps.map(({ id }) => id)]);
  return [...new Set(steps.flatMap(({ inputs = [] }) => inputs))].filter((name) => !own.has(name));
}

/** A step of several inputs starts with those that its operation suggests. */
export function newStep(recipe: Recipe, op: string, hasSecond: boolean): Step {
  const step = { id: freshId(recipe.steps, op), op };
  const starts = operationOf(step).inputs.flatMap(({ start }) => start ?? []);
  if (starts.length < 2) return step;
  const latest = latestBefore(recipe, recipe.steps.length);
  const index = recipe.steps.findIndex(({ id }) => id === latest);
  // Where two results are wanted, a second picture counts as the later one.
  const usesSecond = starts.includes("earlier") && (hasSecond || index < 0);
  const names = usesSecond
    ? { original: INPUT, earlier: latest, latest: SECOND }
    : { original: INPUT, earlier: latestBefore(recipe, index), latest };
  return { ...step, inputs: starts.map((start) => names[start]) };
}

export const appended = (recipe: Recipe, step: Step): Recipe => withSteps(recipe, [...recipe.steps, step]);

export const changed = (recipe: Recipe, id: string, change: Partial<Step>): Recipe =>
  withSteps(
    recipe,
    recipe.steps.map((step) => (step.id === id ? { ...step, ...change } : step)),
  );

/** `null` goes back to the default. Parameters that no longer apply are dropped. */
export function withParam(recipe: Recipe, step: Step, name: string, value: unknown): Recipe {
  const { params: declared } = operationOf(step);
  const condition = value === null ? null : declared.find((one) => one.name === name)?.when;
  if (condition && step.params?.[condition[0]] !== condition[1]) {
    // A parameter that applies under one choice only makes that choice.
    const chosen = withParam(recipe, step, ...condition);
    return withParam(chosen, chosen.steps.find(({ id }) => id === step.id) ?? step, name, value);
  }
  const values = { ...step.params, [name]: value };
  const kept = declared.flatMap(({ name: own, when }) => {
    const applies = when?.[0] !== name || when[1] === value;
    return applies && (values[own] ?? null) !== null ? [[own, values[own]] as const] : [];
  });
  const edited = changed(recipe, step.id, { params: Object.fromEntries(kept) });
  // Dark objects should stay dark on screen and in the download.
  const isPolarity = step.op === "threshold" && name === "objects";
  return isPolarity ? { ...edited, objects: value === "dark" ? "dark" : "light" } : edited;
}

function redirected(steps: Step[], from: string, to: string): Step[] {
  return steps.map((step) =>
    step.inputs ? { ...step, inputs: step.inputs.map((name) => (name === from ? to : name)) } : step,
  );
}

/** Steps that read the removed one now read what it read. */
export function removed(recipe: Recipe, id: string): Recipe {
  const index = recipe.steps.findIndex((step) => step.id === id);
  const heir = recipe.steps[index]?.inputs?.[0] ?? latestBefore(recipe, index);
  return index < 0
    ? recipe
    : withSteps(
        recipe,
        redirected(
          recipe.steps.filter((_, at) => at !== index),
          id,
          heir,
        ),
      );
}

export function moved(recipe: Recipe, from: number, to: number): Recipe {
  const step = recipe.steps[from];
  if (!step || to < 0 || to >= recipe.steps.length) return recipe;
  const steps = recipe.steps.filter((other) => other !== step);
  steps.splice(to, 0, step);
  return withSteps(recipe, steps);
}

/** The id of the threshold that the page itself adds for a scan. */
const INK = "ink";

export const withDarkThreshold = (recipe: Recipe): Recipe => ({
  ...recipe,
  objects: "dark",
  steps: [{ id: INK, op: "threshold", params: { objects: "dark" } }, ...redirected(recipe.steps, INPUT, INK)],
});

export const withoutDarkThreshold = (recipe: Recipe): Recipe =>
  recipe.steps[0]?.id === INK && recipe.steps[0].op === "threshold"
    ? { ...removed(recipe, INK), objects: "light" }
    : recipe;
