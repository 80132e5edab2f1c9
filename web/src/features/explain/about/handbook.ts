/** What tools/about.py writes for each operation. */
import { site } from "../../../engine/catalogue";
import { readJson } from "../../../engine/pack-json";
import type { MathNode } from "../../../ui/Formula";

export interface Entry {
  paragraphs: string[];
  formulas: { math: MathNode; when: [name: string, value: string] | null; symbols: number[] }[];
  dual: string | null;
  papers: { authors: string; title: string; venue: string; year: number }[];
  source: string;
}

export interface Listing {
  file: string;
  line: number;
  pieces: (string | [kind: string, text: string, target?: string])[];
}

export interface Handbook {
  operations: Partial<Record<string, Entry>>;
  symbols: { math: MathNode; meaning: string }[];
  listings: Partial<Record<string, Listing>>;
}

export const fetchHandbook = (): Promise<Handbook> => readJson(site.about);
