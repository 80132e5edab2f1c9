/** What the build tells the page about the package, so that the page is usable before Python is up. */
import site from "virtual:site";
import type { Recipe, ViewOptions } from "./protocol";

export interface Asset {
  url: string;
  size: number;
  sha256: string;
  title?: string;
}

interface Described {
  name: string;
  label: string;
  help: string;
  advanced: boolean;
  when: [name: string, value: string] | null;
  required: boolean;
  default: unknown;
}

export interface NumberParameter extends Described {
  type: "number" | "level";
  minimum: number | null;
  maximum: number | null;
  whole: boolean;
  slider: [number, number] | null;
  unit: string;
}

export type Parameter =
  | NumberParameter
  | (Described & { type: "choice"; options: { value: string | number; label: string }[] })
  | (Described & { type: "flag" | "element" | "template" | "templates" | "code" })
  | (Described & { type: "points"; on: "input" | "output" | null })
  | (Described & { type: "matrix"; presets: [label: string, text: string][] });

export interface Operation {
  id: string;
  title: string;
  family: string;
  summary: string;
  aliases: string[];
  /** Its title in the other languages, for the search. */
  names: string[];
  inputs: (Described & { start: "latest" | "earlier" | "original" | null })[];
  params: Parameter[];
}

export interface Shape {
  label: string;
  separator: string;
  flat: boolean;
  measures: { label: string; example: number; minimum: number; slider: number; whole: boolean }[];
}

export interface Sample {
  id: string;
  title: string;
  group: string;
  purpose: string;
  /** The view that shows its result best; null for side by side. */
  composite: ViewOptions["composite"];
  credit: string;
  recipe: Recipe;
  file: Asset;
  thumbnail: Asset;
  preview: Asset;
}

export interface Site {
  version: string;
  families: Record<string, string>;
  operations: Operation[];
  shapes: Record<string, Shape>;
  limits: { steps: number; fileBytes: number; textBytes: number; pixels: number };
  runtime: {
    worker: Asset;
    core: Asset;
    libraries: Record<string, Asset>;
    extras: Record<string, Asset & { title: string; isInEveryCopy: boolean }>;
  };
  samples: [Sample, ...Sample[]];
  about: Asset;
  licences: Asset;
  /** The page as one piece, to make copies from; null in a copy. */
  portable: Asset | null;
  languages: Record<string, { name: string; direction: string; texts: Asset | null; lessons: Asset }>;
  /** Of each lesson's figures. */
  previews: Record<string, Asset>;
}

export { site };

export function operationOf(step: { op: string }): Operation {
  const operation = site.operations.find(({ id }) => id === step.op);
  if (!operation) throw new Error(`Unknown operation ${step.op}`);
  return operation;
}

export const sampleNamed = (name: string): Sample | undefined => site.samples.find(({ id }) => id === name);

/** A level that is the manual choice beside automatic ones is a threshold, and is dragged on the histogram. */
export const isOnHistogram = ({ type, when }: Parameter): boolean => type === "level" && when !== null;
