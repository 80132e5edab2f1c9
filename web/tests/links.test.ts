import { readFileSync } from "node:fs";
import { deflateRawSync, inflateRawSync } from "node:zlib";
import { expect, test } from "vitest";
import { filePairs, forgetLink, omittedFilesText, parseLink, workPairs } from "../src/state/actions/link";
import { fragmentOf, keysOf, type Pairs } from "../src/state/page/address";
import type { Work } from "../src/state/work/work";

const parse = (fragment: string) => parseLink(keysOf(fragment));
const packed = (keys: string) => `#z=${deflateRawSync(keys).toString("base64url")}`;
const recipe: Work["recipe"] = { format: 1, objects: "light", steps: [{ id: "a&b=+%#", op: "erosion" }] };

test("the released sample of version 1 opens", () => {
  const fragment = readFileSync("../tests/data/link-version-1.txt", "utf8").trim();
  const keys = new URLSearchParams(fragment.slice(1));
  expect(parse(fragment)).toMatchObject({
    pictures: { input: { type: "grid", rows: keys.get("grid")?.split("/") } },
    recipe: keys.get("recipe"),
  });
});

test.each([1, 40])("work with %i steps comes back from its link", (count) => {
  const work: Work = {
    pictures: { input: { type: "matrix", rows: ["1 -2.5", "* 4"] }, b: { type: "sample", id: "coins" } },
    recipe: { ...recipe, steps: Array.from({ length: count }, () => recipe.steps).flat() },
  };
  const link = parse(fragmentOf(workPairs(work)));
  expect([link?.pictures, JSON.parse(link?.recipe ?? "")]).toEqual([work.pictures, work.recipe]);
});

test("a long link is raw Deflate, and its settings stay readable", () => {
  const pairs: Pairs = [
    ["text", "ảnh ".repeat(300)],
    ["lang", "vi"],
  ];
  const [settings, content = ""] = fragmentOf(pairs).split("&z=");
  expect(settings).toBe("lang=vi");
  expect(inflateRawSync(Buffer.from(content, "base64url")).toString()).toBe(`text=${"ảnh ".repeat(300)}`);
});

test("a plain key wins over a compressed one", () => {
  expect(keysOf(`${packed("lang=vi&grid=1")}&lang=fa`).toString()).toBe("lang=fa&grid=1");
});

test("a small file travels with its frame and without its name; a large one is named as left out", async () => {
  const blob = new Blob([Uint8Array.of(0, 255, 62, 63)]);
  const work: Work = {
    pictures: { input: { type: "file", id: "1", name: "secret.tif", blob, frame: 2, frames: 5 } },
    recipe,
  };
  const fragment = fragmentOf(await filePairs(work, 4));
  const source = parse(fragment)?.pictures.input;
  if (source?.type !== "file") expect.unreachable();
  expect([...new Uint8Array(await source.blob.arrayBuffer()), source.frame, source.frames]).toEqual([
    0, 255, 62, 63, 2, 5,
  ]);
  expect(fragment).not.toContain("secret");
  expect([await filePairs(work, 3), omittedFilesText(work, 4)]).toEqual([[], null]);
  expect(omittedFilesText(work, 3)).toContain("secret.tif");
});

test("a link with settings alone says nothing about the work", () => {
  expect(parse("#lang=fa&theme=dark")).toBeNull();
});

test.each([
  ["an unknown sample", "#sample=%3Cb%3Enone", "no sample called “<b>none”"],
  ["a ragged grid", "#grid=01/1", "of equal length"],
  ["too wide a grid", `#grid=${"1".repeat(33)}`, "at most 32"],
  ["a word in a matrix", "#matrix=1 two", "rows of numbers"],
  ["a later version", "#v=2&sample=cat", "newer Morpholab"],
  ["a damaged file", "#file=A", "damaged"],
  ["a link that was cut short", packed("grid=0110/1001/0101/1110").slice(0, -6), "damaged"],
  ["a link that inflates too far", packed(`recipe=${" ".repeat(17e6)}`), "limit of 16 MB"],
])("%s is refused with its cause", (_, fragment, cause) => {
  expect(() => parse(fragment)).toThrow(cause);
});

test("forgetting a link keeps its settings", () => {
  location.hash = "#v=1&lang=fa&grid.b=1&step=a&theme=dark";
  forgetLink();
  expect(location.hash).toBe("#lang=fa&theme=dark");
});
