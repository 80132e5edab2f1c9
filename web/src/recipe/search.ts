import { site, type Operation } from "../engine/catalogue";
import { translate } from "../i18n";

const plain = (text: string): string =>
  text
    .normalize("NFD")
    .replace(/\p{Mark}/gu, "")
    .toLowerCase()
    .replace(/[-_–\u200c]/g, " ")
    .replace(/[\u2066-\u2069]/g, "")
    .replace(/[đيك]/g, (letter) => ({ đ: "d", ي: "ی", ك: "ک" })[letter] ?? letter);

/** The operations that have every word of the query: those with them in the name first, then in an alias. */
export function search(query: string): Operation[] {
  const words = plain(query).split(/\s+/);
  const rankOf = ({ id, title, names, aliases, summary }: Operation): number => {
    const name = plain(`${title} ${names.join(" ")} ${id}`);
    const texts = [
      name,
      `${name} ${plain(aliases.join(" "))}`,
      plain(`${name} ${aliases.join(" ")} ${translate(summary)}`),
    ];
    const rank = texts.findIndex((text) => words.every((word) => ` ${text}`.includes(` ${word}`)));
    return [title, id, ...names, ...aliases].map(plain).includes(plain(query).trim())
      ? Math.min(rank, 0.5)
      : rank;
  };
  return site.operations
    .map((operation) => ({ operation, rank: rankOf(operation) }))
    .filter(({ rank }) => rank >= 0)
    .sort((a, b) => a.rank - b.rank)
    .map(({ operation }) => operation);
}
