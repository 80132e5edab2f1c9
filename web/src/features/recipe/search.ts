import { site, type Operation, type Sample } from "../../engine/catalogue";
import { translate } from "../../i18n";

const normalize = (text: string): string =>
  text
    .normalize("NFD")
    .replace(/\p{Mark}/gu, "")
    .toLowerCase()
    .replace(/[-_–\u200c]/g, " ")
    .replace(/[\u2066-\u2069]/g, "")
    .replace(/[đيك]/g, (letter) => ({ đ: "d", ي: "ی", ك: "ک" })[letter] ?? letter);

const hasAll = (text: string, query: string): boolean =>
  normalize(query)
    .split(/\s+/)
    .every((word) => ` ${text}`.includes(` ${word}`));

/** The samples whose recipe may be the job that the query names. */
export const searchSamples = (query: string): Sample[] =>
  site.samples.filter(
    ({ title, purpose, recipe }) =>
      recipe.steps.length > 1 &&
      hasAll(normalize([title, purpose].flatMap((text) => [text, translate(text)]).join(" ")), query),
  );

/** The operations that have every word of the query: those with them in the name first, then in an alias. */
export function search(query: string): Operation[] {
  const rankOf = ({ id, title, names, aliases, summary }: Operation): number => {
    const name = normalize(`${title} ${names.join(" ")} ${id}`);
    const texts = [
      name,
      `${name} ${normalize(aliases.join(" "))}`,
      normalize(`${name} ${aliases.join(" ")} ${translate(summary)}`),
    ];
    const rank = texts.findIndex((text) => hasAll(text, query));
    return [title, id, ...names, ...aliases].map(normalize).includes(normalize(query).trim())
      ? Math.min(rank, 0.5)
      : rank;
  };
  return site.operations
    .map((operation) => ({ operation, rank: rankOf(operation) }))
    .filter(({ rank }) => rank >= 0)
    .sort((a, b) => a.rank - b.rank)
    .map(({ operation }) => operation);
}
