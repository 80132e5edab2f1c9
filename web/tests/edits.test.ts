import { expect, test } from "vitest";
import * as edits from "../src/state/work/edits";
import { titleOf } from "../src/state/work/labels";

type Recipe = Parameters<typeof edits.removed>[0];
type Step = Recipe["steps"][number];

/** Frozen, so that an edit in place throws. */
const recipeOf = (...steps: Step[]): Recipe =>
  Object.freeze({
    format: 1,
    objects: "light",
    steps: Object.freeze(steps.map((one) => Object.freeze(one))) as Step[],
  });
const idsOf = ({ steps }: Recipe) => steps.map(({ id }) => id);

const [mask, core] = [
  { id: "mask", op: "threshold" },
  { id: "core", op: "erosion" },
];
const rim = { id: "rim", op: "difference", inputs: ["mask", "core"] };

test("a new id avoids the names of steps and of pictures", () => {
  expect(edits.freshId([{ id: "erosion", op: "erosion", inputs: ["erosion2"] }], "erosion")).toBe("erosion3");
});

test("steps from a file get ids, and keep those that they have", () => {
  const steps = [{ op: "erosion" }, { id: "erosion", op: "erosion" }, { op: "erosion" }];
  expect(idsOf(edits.withIds({ format: 1, objects: "light", steps }))).toEqual([
    "erosion2",
    "erosion",
    "erosion3",
  ]);
});

test("steps that read a removed step read its input instead", () => {
  expect(edits.removed(recipeOf(mask, core, rim), "core").steps[1]?.inputs).toEqual(["mask", "mask"]);
  expect(edits.removed(recipeOf(mask, core, rim), "mask").steps[1]?.inputs).toEqual(["input", "core"]);
});

test("a step that is switched off is nobody's input", () => {
  expect(edits.latestBefore(recipeOf(mask, { ...core, enabled: false }), 2)).toBe("mask");
});

test("a step moves within the recipe only", () => {
  const recipe = recipeOf(mask, core, rim);
  expect(idsOf(edits.moved(recipe, 0, 2))).toEqual(["core", "rim", "mask"]);
  expect(edits.moved(recipe, 0, -1)).toBe(recipe);
  expect(edits.moved(recipe, 2, 3)).toBe(recipe);
});

test("a step of two inputs starts on the last two results, or on a second picture", () => {
  expect(edits.newStep(recipeOf(mask, core), "difference", false).inputs).toEqual(["mask", "core"]);
  expect(edits.newStep(recipeOf(mask, core), "difference", true).inputs).toEqual(["core", "b"]);
  expect(edits.newStep(recipeOf(), "difference", false).inputs).toEqual(["input", "b"]);
  expect(edits.newStep(recipeOf(mask), "erosion", true)).toEqual({ id: "erosion", op: "erosion" });
});

test("inputs that no step makes are pictures to ask for", () => {
  const recipe = recipeOf(
    mask,
    { ...rim, inputs: ["mask", "b"] },
    { ...rim, id: "again", inputs: ["input", "b"] },
  );
  expect(edits.extraPictures(recipe)).toEqual(["b"]);
  expect(["input", "b", "mask"].map((name) => titleOf(recipe, name))).toEqual([
    "Original",
    "Second picture",
    "1. Threshold",
  ]);
});

test("a level makes the threshold manual, and another method drops the level", () => {
  const manual = edits.withParam(recipeOf(mask), mask, "level", 90);
  expect(manual.steps[0]?.params).toEqual({ method: "manual", level: 90 });
  const otsu = edits.withParam(manual, manual.steps[0] as Step, "method", "otsu");
  expect(otsu.steps[0]?.params).toEqual({ method: "otsu" });
});

test("null puts a parameter back to its default", () => {
  const step = { ...core, params: { element: "disk:2", depth: 3 } };
  expect(edits.withParam(recipeOf(step), step, "depth", null).steps[0]?.params).toEqual({
    element: "disk:2",
  });
});

test("a threshold for dark objects has them drawn dark", () => {
  expect(edits.withParam(recipeOf(mask), mask, "objects", "dark").objects).toBe("dark");
});

test("the threshold for a scan comes before every use of the picture, and can be taken back", () => {
  const recipe = recipeOf(core, { ...rim, inputs: ["input", "core"] });
  const forScan = edits.withDarkThreshold(recipe);
  expect([forScan.objects, forScan.steps[2]?.inputs]).toEqual(["dark", ["ink", "core"]]);
  expect(edits.withoutDarkThreshold(forScan)).toEqual(recipe);
});
