/**
 * Finding operations by their names in every language. This file loads when the palette first opens.
 *
 * The query is compared with each name twice: as a whole without spaces, which allows for typos and for
 * Persian's optional spaces, and word by word. An operation gets the score of its best name.
 */
import MiniSearch, { type SearchOptions, type SearchResult } from "minisearch";
import { site, type Operation, type Sample } from "../../engine/catalogue";
import { language, translate } from "../../i18n";
import { courseNames, isPartOfFiller, keywordsOf, wordsOf } from "./search-words";

/** Where a name comes from. Among equal matches, the higher wins. */
const PRIORITY = { title: 3, course: 2, alias: 1, summary: 0 };
/** Scores of whole names. A match word by word scores up to 1. */
const SCORE = {
  asTyped: 4,
  sameLetters: 3,
  queryHasFillers: 2.1,
  nameHasFillers: 2,
  oneTypo: 0.9,
  twoTypos: 0.75,
  least: 0.3,
};
/** How much of a word's weight an inexact match gives. */
const SHARE = { prefix: 0.85, typo: 0.75, summary: 0.7 };
const MAX_QUERY_LENGTH = 100;

interface Name {
  id: number;
  operation: Operation;
  text: string;
  priority: number;
  keywords: string[];
}

type Match = [name: Name, score: number];

interface Index {
  language: string;
  names: Name[];
  words: MiniSearch<Name>;
  wholes: MiniSearch<Name>;
}

const wholeForms = (text: string): string[] => [wordsOf(text).join(""), keywordsOf(text).join("")];

function buildIndex(): Index {
  const names = site.operations
    .flatMap((operation) =>
      (
        [
          [[operation.title, ...operation.names, operation.id], PRIORITY.title],
          [courseNames(operation.id), PRIORITY.course],
          [operation.aliases, PRIORITY.alias],
          [[translate(operation.summary)], PRIORITY.summary],
        ] as const
      ).flatMap(([texts, priority]) => texts.map((text) => ({ operation, text, priority }))),
    )
    .map((name, id) => ({ ...name, id, keywords: keywordsOf(name.text) }));
  const words = new MiniSearch<Name>({ fields: ["text"], tokenize: wordsOf });
  const wholes = new MiniSearch<Name>({
    fields: ["text"],
    tokenize: wholeForms,
    searchOptions: { tokenize: (text) => [text] },
  });
  words.addAll(names);
  wholes.addAll(names.filter(({ priority }) => priority !== PRIORITY.summary));
  return { language: language.value, names, words, wholes };
}

let built: Index | undefined;

const sortedLetters = (text: string): string => Array.from(text).sort().join("");

/** The entries one typo away. MiniSearch counts two swapped letters as two edits. */
function oneTypoFrom(text: string, index: MiniSearch<Name>): SearchResult[] {
  if (text.length < 3) return [];
  const isSwap = ({ terms }: SearchResult): boolean =>
    terms.some((term) => sortedLetters(term) === sortedLetters(text));
  const swaps = index.search(text, { fuzzy: 2, filter: isSwap });
  return swaps.length > 0 ? swaps : index.search(text, { fuzzy: 1 });
}

const twoTyposFrom = (text: string, index: MiniSearch<Name>): SearchResult[] =>
  text.length < 7 ? [] : index.search(text, { fuzzy: 2 });

const scored = (results: SearchResult[], { names }: Index, score: (name: Name) => number): Match[] =>
  results.flatMap(({ id }) => names[id as number] ?? []).map((name) => [name, score(name)]);

/** The names that the whole query spells. A typo is assumed only if there is no such name. */
function wholeMatches(query: string, index: Index): Match[] {
  const forms = wholeForms(query);
  const same = forms.flatMap((form) => index.wholes.search(form));
  if (same.length > 0)
    return scored(same, index, ({ text }) => {
      // Diacritics tell "làm đầy" (filling) from "làm dày" (thickening).
      if (text.normalize().toLowerCase() === query.normalize().toLowerCase()) return SCORE.asTyped;
      const spelled = wordsOf(text).join("");
      if (spelled === forms[0]) return SCORE.sameLetters;
      return spelled === forms[1] ? SCORE.queryHasFillers : SCORE.nameHasFillers;
    });
  for (const [find, score] of [
    [oneTypoFrom, SCORE.oneTypo],
    [twoTyposFrom, SCORE.twoTypos],
  ] as const)
    for (const form of forms) {
      const near = find(form, index.wholes);
      if (near.length > 0) return scored(near, index, () => score);
    }
  return [];
}

/** The names that the query spells after its first words, which may be fillers that we do not know. */
function endMatches(query: string, index: Index): Match[] {
  const words = wordsOf(query);
  return words.slice(1).flatMap((_, at) => {
    const end = words.slice(at + 1).join("");
    return scored(index.wholes.search(end), index, () => 0.45 + (0.4 * end.length) / words.join("").length);
  });
}

/** The names that have this word, and how well. A typo is assumed only if no name has the word. */
function namesWith(word: string, isLast: boolean, { names, words }: Index): Map<Name, number> {
  const options: SearchOptions = { prefix: isLast || word.length > 3 };
  let results = words.search(word, options);
  const isKnown = results.length > 0;
  if (!isKnown && word.length > 3) results = oneTypoFrom(word, words);
  if (results.length === 0) results = twoTyposFrom(word, words);
  const shares = new Map<Name, number>();
  for (const { id, terms } of results) {
    const [name, inexact] = [names[id as number], isKnown ? SHARE.prefix : SHARE.typo];
    if (name) shares.set(name, (terms.includes(word) ? 1 : inexact) * (name.priority ? 1 : SHARE.summary));
  }
  return shares;
}

/** A name scores by how much of the query it has, how much of it the query has, and its operation's other names. */
function wordMatches(query: string, index: Index): Match[] {
  const keywords = keywordsOf(query);
  const words = keywords.map((word, at) => {
    const byName = namesWith(word, at === keywords.length - 1, index);
    const byOperation = new Map<Operation, number>();
    for (const [{ operation }, share] of byName)
      byOperation.set(operation, Math.max(share, byOperation.get(operation) ?? 0));
    // A rare word says more. An unknown word is probably a filler.
    const weight = byOperation.size > 0 ? Math.log(1 + site.operations.length / byOperation.size) : 2;
    return { byName, byOperation, weight: isPartOfFiller(word) ? weight / 4 : weight };
  });
  const sum = (part: (word: (typeof words)[number]) => number): number =>
    words.reduce((total, word) => total + part(word), 0);
  const total = sum(({ weight }) => weight);
  return [...new Set(words.flatMap(({ byName }) => [...byName.keys()]))].map((name) => {
    const ofQuery = sum(({ byName, weight }) => weight * (byName.get(name) ?? 0)) / total;
    const ofName = Math.min(1, sum(({ byName }) => byName.get(name) ?? 0) / name.keywords.length);
    const inOperation =
      sum(({ byOperation, weight }) => weight * (byOperation.get(name.operation) ?? 0)) / total;
    return [name, ofQuery * (0.3 + 0.3 * ofName) + 0.4 * inOperation];
  });
}

/** The operations that match, the best first. An empty query gives them all, family by family. */
export function search(text: string): Operation[] {
  const query = text.trim().slice(0, MAX_QUERY_LENGTH);
  if (!query)
    return Object.keys(site.families).flatMap((id) => site.operations.filter(({ family }) => family === id));
  if (built?.language !== language.value) built = buildIndex();
  const ranked = [...wholeMatches(query, built), ...endMatches(query, built), ...wordMatches(query, built)]
    .filter(([, score]) => score >= SCORE.least)
    .map(([name, score]) => ({ name, score: score + 0.01 * name.priority }))
    .sort((a, b) => b.score - a.score || a.name.id - b.name.id);
  const least = 0.6 * Math.min(1, ranked[0]?.score ?? 0);
  return [...new Set(ranked.filter(({ score }) => score >= least).map(({ name }) => name.operation))];
}

/** The samples whose recipe may be the job that the query names. */
export function searchSamples(query: string): Sample[] {
  const wanted = keywordsOf(query);
  return site.samples.filter(({ title, purpose, recipe }) => {
    const words = [title, purpose].flatMap((text) => wordsOf(`${text} ${translate(text)}`));
    const hasAll = wanted.every((start) => words.some((word) => word.startsWith(start)));
    return recipe.steps.length > 1 && wanted.length > 0 && hasAll;
  });
}
