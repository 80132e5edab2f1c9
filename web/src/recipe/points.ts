/** The points of the step that is open, which clicks on the picture edit. */
import { computed } from "@preact/signals";
import { operationOf } from "../engine/catalogue";
import type { Size } from "../engine/protocol";
import { selected } from "../workbench/scene";
import { editRecipe, recipe } from "../workbench/work";
import { withParam } from "./edits";

export const pointsOf = (value: unknown): Size[] => (Array.isArray(value) ? (value as Size[]) : []);

export const openPoints = computed(() => {
  const step = recipe.value.steps.find(({ id }) => id === selected.value);
  const parameter = step && operationOf(step).params.find(({ type }) => type === "points");
  if (!parameter) return null;
  const change = (points: Size[]): void =>
    editRecipe((current) => withParam(current, step, parameter.name, points.length > 0 ? points : null));
  return { points: pointsOf(step.params?.[parameter.name]), change };
});
