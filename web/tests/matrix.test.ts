import { expect, test } from "vitest";
import { boxesOf } from "../src/state/view/choice";
import { fromText, resized, toText } from "../src/state/work/matrix";

test.each([
  [
    "1 2/3 4",
    [
      [1, 2],
      [3, 4],
    ],
  ],
  ["-0.5 * inf", [[-0.5, NaN, Infinity]]],
  ["[10;11]", [[10], [11]]],
])("%s is read and written", (text, matrix) => {
  expect([fromText(text), toText(matrix)]).toEqual([matrix, text]);
});

test.each(["10/11", "1 2/3", "1,5 2", "01 1"])("%s is left for Python to read", (text) => {
  expect(fromText(text)).toBeNull();
});

test("a matrix is cut, or filled with zeros", () => {
  expect(resized([[1, 2]], [2, 1])).toEqual([[1], [0]]);
});

test("each curve has the box of its own points", () => {
  const curves = { points: Float64Array.of(5, 1, 2, 8, 3, 4, 9, 7), sizes: [3, 1], closed: [true, false] };
  expect(boxesOf(curves)).toEqual([
    { rows: [2, 5], columns: [1, 8] },
    { rows: [9, 9], columns: [7, 7] },
  ]);
});
