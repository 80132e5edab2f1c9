/** A lesson's text as tokens. Nothing is ever turned into HTML. */
import { Marked, type Token, type Tokens } from "marked";
import type { Library } from "./library";

function formulas(level: "block" | "inline", start: RegExp, whole: RegExp) {
  return {
    name: `${level}-formula`,
    level,
    start: (text: string) => start.exec(text)?.index,
    tokenizer(text: string) {
      const [raw, tex] = whole.exec(text) ?? [];
      return raw ? { type: `${level}-formula`, raw, text: tex?.trim() } : undefined;
    },
  };
}

const marked = new Marked({
  extensions: [formulas("block", /^\$\$/m, /^\$\$([^$]+)\$\$/), formulas("inline", /\$/, /^\$([^$\n]+)\$/)],
});

export const tokensOf = (text: string): Token[] => marked.lexer(text.replace(/^\uFEFF/, ""));

export const isBlock = (token: Token, kind: string): token is Tokens.Code =>
  token.type === "code" && token.lang === kind;

export const blocksOf = (text: string, kind: string): string[] =>
  tokensOf(text).flatMap((token) => (isBlock(token, kind) ? [token.text.trim()] : []));

/** The exercises in a lesson and in those that it includes, each once. */
export function exercisesIn(text: string, library: Library): string[] {
  const named = tokensOf(text).flatMap((token) => {
    if (isBlock(token, "exercise")) return [token.text.trim()];
    const included = isBlock(token, "lesson") && library.lessons.find(({ id }) => id === token.text.trim());
    return included ? blocksOf(included.text, "exercise") : [];
  });
  return [...new Set(named)].filter((id) => library.exercises.some((one) => one.id === id));
}
