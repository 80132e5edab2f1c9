/** The names that courses use for the operations, and the spelling in which the search compares texts. */

interface NameFile {
  fillers: string;
  names: Record<string, string>;
}

const files = Object.values(
  import.meta.glob<NameFile>("../../../languages/search/*.json", { eager: true, import: "default" }),
);

const listed = (text = ""): string[] => text.split(/\s*;\s*/).filter(Boolean);

/** An operation's names in every language. */
export const courseNames = (id: string): string[] => files.flatMap(({ names }) => listed(names[id]));

const SAME_LETTER: Record<string, string> = {
  đ: "d",
  ð: "d",
  ي: "ی",
  ى: "ی",
  ك: "ک",
  ة: "ه",
  ە: "ه",
  ھ: "ه",
};

/** Lower case, with no diacritics and one form of each Arabic letter. A symbol such as ⊖ is a word. */
export const wordsOf = (text: string): string[] =>
  text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[\p{Mark}ـء]/gu, "")
    .replace(/./gu, (letter) => SAME_LETTER[letter] ?? letter)
    .replace(/(?<=\w{3}[iy])z(?=[aei])/g, "s") // equalize, equalise
    .replace(/\bgray/g, "grey")
    .match(/[\p{Letter}\p{Number}]+|[∀-⋿■-◿•·°¬]/gu) ?? [];

const fillers = files
  .flatMap((file) => listed(file.fillers))
  .map((filler) => wordsOf(filler).join(" "))
  .sort((a, b) => b.length - a.length);
const FILLER = new RegExp(`(?<!\\S)(${fillers.join("|")})(?!\\S)`, "g");

const fillerWords = new Set(fillers.flatMap(wordsOf));

/** True also for the rest of a filler whose other word has a typo. */
export const isPartOfFiller = (word: string): boolean => fillerWords.has(word);

/** The words without fillers such as "algorithm" or "phép". If all are fillers, all are kept. */
export const keywordsOf = (text: string): string[] =>
  wordsOf(text).join(" ").replace(FILLER, "").match(/\S+/g) ?? wordsOf(text);
