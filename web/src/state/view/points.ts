/** The points of the step that is open, which clicks on the picture edit. */
import { computed } from "@preact/signals";
import { operationOf } from "../../engine/catalogue";
import type { Size } from "../../engine/protocol";
import { withParam } from "../work/edits";
import { applies } from "../work/labels";
import { editRecipe, recipe } from "../work/work";
import { selectedStep } from "./scene";

export const pointsOf = (value: unknown): Size[] => (Array.isArray(value) ? (value as Size[]) : []);

/** Which side of the step a pane shows. */
export type Side = "input" | "output";

const fields = computed(() => {
  const step = recipe.value.steps.find(({ id }) => id === selectedStep.value);
  return (step ? operationOf(step).params : []).flatMap((parameter) => {
    if (!step || parameter.type !== "points" || !applies(step, parameter)) return [];
    const change = (points: Size[]): void =>
      editRecipe((current) => withParam(current, step, parameter.name, points.length > 0 ? points : null));
    return [{ on: parameter.on, points: pointsOf(step.params?.[parameter.name]), change }];
  });
});

export const openPoints = (side: Side): (typeof fields.value)[number] | undefined =>
  fields.value.find(({ on }) => on === null || on === side);
