/**
 * Every word on the page comes through here.
 *
 * The page's own texts have keys, which en/ turns into English. A language is a table from English, the page's
 * and the package's alike, so a text that changes is no longer translated until its entry changes too.
 */
import { signal } from "@preact/signals";
import course from "./en/course.json";
import engine from "./en/engine.json";
import homework from "./en/homework.json";
import saving from "./en/saving.json";
import sharing from "./en/sharing.json";
import study from "./en/study.json";
import workbench from "./en/workbench.json";

/** A note or error from Python. */
export interface Message {
  template: string;
  values: Record<string, string | Message>;
}

export type Texts = Record<string, string>;

const english = { ...workbench, ...engine, ...saving, ...study, ...sharing, ...course, ...homework };
export type TextKey = keyof typeof english;

export const language = signal("en");
let [texts, isRightToLeft] = [new Map<string, string>(), false];

export function setLanguage(code: string, direction: string, table: Texts): void {
  [texts, isRightToLeft] = [new Map(Object.entries(table)), direction === "rtl"];
  language.value = code;
}

/** In right-to-left text each value is isolated, and so is a size, so that (3, 4), −2 or 3 × 5 keeps its order. */
function fill(template: string, values: Record<string, string | number>): string {
  const kept = isRightToLeft ? template.replace(/\{\w+\}( × \{\w+\}|%)/g, "\u2066$&\u2069") : template;
  return kept.replace(/\{(\w+)\}/g, (mark, name: string) => {
    const value = String(values[name] ?? mark);
    return isRightToLeft ? `\u2068${value}\u2069` : value;
  });
}

export const translate = (text: string): string => texts.get(text) ?? text;

export const t = (key: TextKey, values: Record<string, string | number> = {}): string =>
  fill(translate(english[key]), values);

export function formatMessage({ template, values }: Message): string {
  const said = Object.entries(values).map(([name, value]) => [
    name,
    typeof value === "string" ? value : formatMessage(value),
  ]);
  return fill(translate(template), Object.fromEntries(said) as Record<string, string>);
}

/** Values have a decimal point in every language, so elsewhere than in English a count has no separators. */
export const formatCount = (count: number): string =>
  language.peek() === "en" ? count.toLocaleString("en") : String(count);

/** A pixel's value; `*` is undefined, as in the textbook. */
export function formatValue(value: number, digits = 6): string {
  if (Number.isNaN(value)) return "*";
  const text = Number.isInteger(value) ? String(value) : String(Number(value.toPrecision(digits)));
  return text.replace("Infinity", "∞").replace(/^-/, "−");
}
