import { afterEach, beforeEach, expect, test, vi } from "vitest";

type History = typeof import("../src/state/work/work");
let history: History;

beforeEach(async () => {
  vi.resetModules();
  history = await import("../src/state/work/work");
  vi.useFakeTimers();
});
afterEach(() => vi.useRealTimers());

const change = (id: string, gesture?: string) =>
  history.editRecipe((recipe) => ({ ...recipe, steps: [{ id, op: "erosion" }] }), gesture);
const shown = () => history.recipe.value.steps[0]?.id;

test("undo and redo walk through the changes, and stop at the ends", () => {
  const first = history.work.value;
  change("a");
  change("b");
  history.undo();
  expect(shown()).toBe("a");
  history.undo();
  history.undo();
  expect([history.work.value, history.canUndo.value]).toEqual([first, false]);
  for (let times = 0; times < 3; times++) history.redo();
  expect([shown(), history.canRedo.value]).toEqual(["b", false]);
});

test("a change after an undo drops what could be redone", () => {
  change("a");
  history.undo();
  change("b");
  history.redo();
  expect([shown(), history.canRedo.value]).toEqual(["b", false]);
});

test("one drag of a slider undoes as one change", () => {
  change("start");
  for (const id of "abc") {
    vi.advanceTimersByTime(900);
    change(id, "radius");
  }
  history.undo();
  expect(shown()).toBe("start");
});

test.each([
  ["a pause", () => vi.advanceTimersByTime(1100), "radius"],
  ["another slider", () => undefined, "level"],
  ["an undo and a redo", () => [history.undo(), history.redo()], "radius"],
])("%s starts a new change", (_, between, gesture) => {
  change("a", "radius");
  between();
  change("b", gesture);
  history.undo();
  expect(shown()).toBe("a");
});

test("an edit that changes nothing is no change", () => {
  history.editRecipe((recipe) => recipe);
  expect([history.canUndo.value, history.isEdited.value]).toEqual([false, false]);
});

test("the latest 200 changes can be undone", () => {
  for (let n = 1; n <= 250; n++) change(String(n));
  while (history.canUndo.value) history.undo();
  expect(shown()).toBe("50");
});
