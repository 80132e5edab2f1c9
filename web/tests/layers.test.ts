import { expect, test } from "vitest";
import type { HeldLayer, SceneReply } from "../src/engine/protocol";
import { withHeldLayers } from "../src/state/view/layers";

const held = { key: "a", values: [1, 2], histogram: null };
const table = { key: "t", columns: [], curves: [], rows: null, isVector: false };

function layersOf(after: HeldLayer): ReturnType<typeof withHeldLayers>["layers"] {
  const layers = { before: after, after, composite: null, table, curves: null, votes: null };
  const rest = { pictures: {}, steps: [], error: null, convertible: false, shown: null, adapted: null };
  const reply: SceneReply = { ...rest, layers };
  return withHeldLayers(reply, new Map([["a", held]])).layers;
}

test("a held layer stays the same object, and a new one is taken as it comes", () => {
  const layers = layersOf({ key: "a", heldKey: "a" });
  expect(layers.after).toBe(held);
  expect(layers.table).toBe(table);
  expect(layers.votes).toBeNull();
});

test("a new histogram joins the pixels that are held", () => {
  const histogram = { low: 0, width: 1, channels: [[1, 1]] };
  const { after } = layersOf({ key: "b", heldKey: "a", histogram });
  expect(after).toEqual({ key: "b", values: [1, 2], histogram });
  expect(after.values).toBe(held.values);
});
