import temml from "temml";
import { expect, test } from "vitest";
import { matrixText, piecesOf } from "../src/features/homework/notation";
import { sheetOf, textOf } from "../src/features/homework/sheet";
import { asHtml, asLatex, type Block } from "../src/features/homework/solution";

test("a sheet of a newer version is refused, and any name is only a name", () => {
  expect(() => sheetOf(new URLSearchParams("v=2&formula=A"))).toThrow("newer");
  const givens = sheetOf(new URLSearchParams("formula=A&given.__proto__=1"))?.givens ?? {};
  expect(["__proto__", "constructor"].map((name) => textOf(givens, name))).toEqual(["1", ""]);
});

test("a don't-care cell is never written as the x that means an object", () => {
  expect(matrixText([[NaN, 1]], true, [0, 1])).toBe("x1@0,1");
  expect(matrixText([[NaN, 0]], true, null)).toBe("*0");
  expect(matrixText([[10], [11]], false, null)).toBe("[10; 11]");
});

test("indices are set low, but an operation's name stays whole", () => {
  expect(piecesOf("fill_holes(X_{k−1}^c)").filter(([text]) => text)).toEqual([
    ["fill_holes(X"],
    ["k−1", "sub"],
    ["c", "sup"],
    [")"],
  ]);
});

test("a student's text stays text in the copies", () => {
  const cells = [["−1", "×", "∞", "a_b & more"]];
  const blocks: Block[] = [{ text: "<b>50% ≤ X_1 \\ B" }, { math: "<i>", tex: "f", grid: { cells } }];
  expect(asHtml(blocks)).not.toMatch(/<i>|<b>50/);
  const [prose, math = ""] = asLatex(blocks).split("\n\n");
  expect(prose).toContain(String.raw`\(<\)b\(>\)50\% \(\le\) X\_1 \textbackslash{} B`);
  const drawn = temml.renderToString(math.trim().slice(2, -2), { throwOnError: true });
  expect(drawn.match(/<mtd/g)).toHaveLength(4);
});
