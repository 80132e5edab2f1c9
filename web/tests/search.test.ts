import { existsSync, readFileSync } from "node:fs";
import { afterEach, expect, test } from "vitest";
import { site } from "../src/engine/catalogue";
import { search, searchSamples } from "../src/features/recipe/search";
import { courseNames } from "../src/features/recipe/search-words";
import { setLanguage } from "../src/i18n";

const idsFor = (query: string) => search(query).map(({ id }) => id);
const read = (path: string) => JSON.parse(readFileSync(path, "utf8"));

function showIn(code: string) {
  const { direction, texts } =
    code === "en" ? { direction: "ltr", texts: {} } : read(`languages/${code}.json`);
  setLanguage(code, direction, texts);
}

afterEach(() => showIn("en"));

test.each([
  ["EROSION", "erosion"],
  ["dilat", "dilation"],
  ["invert", "complement"],
  ["zhang suen", "zhang_suen"],
  ["Suen-Zhang", "zhang_suen"],
  ["count_objects", "count_objects"],
  ["cv2.medianBlur", "median"],
  ["phep gian", "dilation"],
  ["mở", "opening"],
  ["làm mờ", "gaussian"],
  ["tutorial findContours", "trace_contours"],
  ["làm dày", "thickening"],
  ["làm đầy".normalize("NFD"), "fill_holes"],
  ["thuat toan xoi mon anh", "erosion"],
  ["thut toán Stentiford", "stentiford"],
  ["فرسایش", "erosion"],
  ["نازك سازي", "thinning"], // with the Arabic letters that many keyboards type
  ["نازکسازی", "thinning"],
  ["عملگر بستن", "closing"],
  ["rosion", "erosion"],
  ["meidan", "median"],
  ["please show erosion", "erosion"],
  ["A ⊖ B", "erosion"],
  ["(A⊖B)⊕B", "opening"],
  ["⊕", "dilation"],
  ["∘", "opening"],
  ["•", "closing"],
  ["⊛", "hit_or_miss"],
  ["∪", "union"],
  ["∩", "intersection"],
])("%s finds %s first", (query, id) => {
  expect(idsFor(query)[0]).toBe(id);
});

test("an exact title comes first, in each language", () => {
  for (const { id, title, names } of site.operations) {
    for (const name of [title, ...names, id]) expect(idsFor(name)[0], name).toBe(id);
  }
});

test("a listed name finds an operation that lists it", () => {
  const names = site.operations.flatMap(({ id }) => courseNames(id));
  expect(names.filter((name) => !courseNames(idsFor(name)[0]).includes(name))).toEqual([]);
});

test.each(["en", "vi", "fa"])("the names in %s belong to operations that exist", (code) => {
  const ids = site.operations.map(({ id }) => id);
  expect(ids).toEqual(expect.arrayContaining(Object.keys(read(`languages/search/${code}.json`).names)));
});

test.each(["zzz", "fourier transform", "((", "constructor __proto__", "x".repeat(10_000)])(
  "an unrelated text finds nothing (%#)",
  (query) => expect(idsFor(query)).toEqual([]),
);

test("an empty query lists everything, family by family", () => {
  expect(idsFor(" ").sort()).toEqual(site.operations.map(({ id }) => id).sort());
  expect([...new Set(search("").map(({ family }) => family))]).toEqual(Object.keys(site.families));
});

test("a job finds the sample whose recipe does it", () => {
  expect(searchSamples("staff").map(({ title }) => title)).toEqual(["Staff removal"]);
  expect(searchSamples("((")).toEqual([]);
});

/** Names from course texts, by language, each with the operations that are a right first hit. */
const TERMS = "../../shared/spec/terms.json";
const terms = (): [string, string[]][] => Object.values<object>(read(TERMS)).flatMap(Object.entries);
const missed = (cases: [string, string[]][]) => cases.filter(([name, ids]) => !ids.includes(idsFor(name)[0]));

test.skipIf(!existsSync(TERMS)).each(["en", "vi", "fa"])(
  "the courses' names are found on a page in %s",
  (code) => {
    showIn(code);
    expect(missed(terms())).toEqual([]);
  },
);

test.skipIf(!existsSync(TERMS))("the courses' names are found when they are typed carelessly", () => {
  const changed = (change: (name: string) => string, least = 0): [string, string[]][] =>
    terms()
      .filter(([name]) => name.length >= least)
      .map(([name, ids]) => [change(name), ids]);
  const plain = (name: string) =>
    name
      .normalize("NFD")
      .replace(/\p{Mark}/gu, "")
      .replaceAll("đ", "d")
      .replaceAll("ی", "ي")
      .replaceAll("ک", "ك");
  expect(missed(changed(plain))).toEqual([]);
  for (const filler of ["the algorithm", "kỹ thuật", "روش"])
    expect(missed(changed((name) => `${filler} ${name}`))).toEqual([]);

  let seed = 7;
  const typos = [/(.)(.)/, /()(.)/, /(.)()/].flatMap((letters, kind) =>
    changed((name) => {
      const at = (seed = (seed * 48271) % 2147483647) % (name.length - 1);
      return name.slice(0, at) + name.slice(at).replace(letters, ["$2$1", "", "$1$1"][kind]);
    }, 6),
  );
  expect(missed(typos).length / typos.length).toBeLessThan(0.03);
});
