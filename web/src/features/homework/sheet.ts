/** The sheet as the keys of a link, which is also how it is saved. docs/recipes.md describes them. */
import type { Exercise } from "../../engine/protocol";
import { t } from "../../i18n";
import type { Pairs } from "../../state/page/address";

export interface Sheet extends Exercise {
  /** The student's own, by the text of the result. */
  answers: Record<string, string>;
}

const VERSION = "1";
export const NO_COURSE = "morpholab";

export function sheetPairs({ formula, course, givens, answers }: Sheet): Pairs {
  const named = (prefix: string, texts: Record<string, string>): Pairs =>
    Object.entries(texts).flatMap(([name, text]): Pairs => (text ? [[prefix + name, text]] : []));
  return [
    ["page", "homework"],
    ["v", VERSION],
    ["formula", formula],
    ["course", course],
    ...named("given.", givens),
    ...named("answer.", answers),
  ];
}

/** Null if the keys hold no sheet. Throws if it has a newer format. */
export function sheetOf(keys: URLSearchParams): Sheet | null {
  if ((keys.get("v") ?? VERSION) !== VERSION) throw new Error(t("link.newer"));
  const formula = keys.get("formula");
  if (formula === null) return null;
  const named = (prefix: string): Record<string, string> =>
    Object.fromEntries(
      [...keys].flatMap(([key, text]) => (key.startsWith(prefix) ? [[key.slice(prefix.length), text]] : [])),
    );
  return {
    formula,
    course: keys.get("course") ?? NO_COURSE,
    givens: named("given."),
    answers: named("answer."),
  };
}

/** The text under a name that the user chose, which may also be that of a method of every object. */
export const textOf = (texts: Record<string, string>, name: string): string =>
  (Object.hasOwn(texts, name) && texts[name]) || "";
