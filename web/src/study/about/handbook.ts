/** What tools/about.py writes for each operation. */
import { site } from "../../engine/catalogue";
import { download } from "../../engine/download";
import { fileOf, unpack } from "../../engine/pack";
import type { MathNode } from "../../ui/Formula";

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

export async function fetchHandbook(): Promise<Handbook> {
  const files = await unpack(await download(site.about));
  return JSON.parse(new TextDecoder().decode(fileOf(files, "about.json"))) as Handbook;
}
