import { expect, test } from "vitest";
import { site } from "../src/engine/catalogue";
import { search, searchSamples } from "../src/features/recipe/search";

const idsFor = (query: string) => search(query).map(({ id }) => id);

test.each([
  ["EROSION", "erosion"],
  ["dilat", "dilation"],
  ["invert", "complement"],
  ["zhang suen", "zhang_suen"],
  ["Zhang-Suen", "zhang_suen"],
  ["count_objects", "count_objects"],
  ["phep gian", "dilation"],
  ["فرسایش", "erosion"],
  ["فرسايش", "erosion"], // with the Arabic letter that many keyboards type
])("%s finds %s first", (query, id) => {
  expect(idsFor(query)[0]).toBe(id);
});

test("every operation is found by its title in each language", () => {
  for (const { id, title, names } of site.operations) {
    for (const name of [title, ...names]) expect(idsFor(name).slice(0, 5), name).toContain(id);
  }
});

test("a word must match from its start, and all words must match", () => {
  expect(idsFor("rosion")).toEqual([]);
  expect(idsFor("erosion zzz")).toEqual([]);
});

test("an empty query lists everything in the catalogue's order", () => {
  expect(search("")).toEqual(site.operations);
});

test("a job finds the sample whose recipe does it", () => {
  expect(searchSamples("staff").map(({ title }) => title)).toEqual(["Staff removal"]);
});
