/** The built-in lessons, and the blocks that any lesson is made of. docs/teaching.md describes the format. */
import { site } from "../../engine/catalogue";
import { readJson } from "../../engine/pack-json";
import type { FigurePreview } from "../../engine/protocol";
import { language } from "../../i18n";
import type { MathNode } from "../../ui/Formula";

/** What tools/lessons.py writes for each language. */
export interface Library {
  lessons: { id: string; title: string; summary: string; text: string }[];
  formulas: Partial<Record<string, MathNode>>;
  exercises: { id: string; title: string; group: string }[];
}

export const HEADING = "<!-- morpholab lesson 1 -->";

export const fetchLibrary = (): Promise<Library> => {
  const { lessons } = site.languages[language.value] ?? {};
  return lessons ? readJson(lessons) : Promise.reject(new Error(language.value));
};

export function fetchPreviews(id: string): Promise<FigurePreview[]> {
  const asset = site.previews[id];
  return asset ? readJson(asset) : Promise.resolve([]);
}

export const isNewer = (text: string): boolean =>
  Number(/^\s*<!-- morpholab lesson (\d+)/.exec(text)?.[1] ?? 1) > 1;

export const titleIn = (text: string): string | undefined => /^# +(.+)$/m.exec(text)?.[1];

export const block = (kind: string, content: string): string => `\n\`\`\`${kind}\n${content}\n\`\`\`\n`;
