/**
 * Every word on the page comes through here.
 *
 * The page's own texts have keys. Those of the package (titles, labels, notes, errors) are looked up by
 * their English wording, so English needs no entries for them.
 */
import checks from "./en/checks.json";
import code from "./en/code.json";
import pixel from "./en/pixel.json";
import player from "./en/player.json";
import saving from "./en/saving.json";
import workbench from "./en/workbench.json";

/** A note or error from Python. */
export interface Message {
  template: string;
  values: Record<string, string | Message>;
}

const english = { ...workbench, ...saving, ...pixel, ...player, ...checks, ...code };
export type TextKey = keyof typeof english;

const catalogue: { page: Record<TextKey, string>; package: Partial<Record<string, string>> } = {
  page: english,
  package: {},
};
const whole = new Intl.NumberFormat("en");

function fill(template: string, values: Record<string, string | number>): string {
  return template.replace(/\{(\w+)\}/g, (mark, name: string) => String(values[name] ?? mark));
}

export const t = (key: TextKey, values: Record<string, string | number> = {}): string =>
  fill(catalogue.page[key], values);

export const translate = (text: string): string => catalogue.package[text] ?? text;

export function say({ template, values }: Message): string {
  const said = Object.entries(values).map(([name, value]) => [
    name,
    typeof value === "string" ? value : say(value),
  ]);
  return fill(translate(template), Object.fromEntries(said) as Record<string, string>);
}

export const formatCount = (count: number): string => whole.format(count);

/** A pixel's value; `*` is undefined, as in the textbook. */
export function formatValue(value: number, digits = 6): string {
  if (Number.isNaN(value)) return "*";
  const text = Number.isInteger(value) ? String(value) : String(Number(value.toPrecision(digits)));
  return text.replace("Infinity", "∞").replace(/^-/, "−");
}
