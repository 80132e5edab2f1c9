/** The exercises' requests to pysrc/morpholab/bridge/course.py. */
import { ask, ensureEngineStarted } from "../../engine/engine";
import type { Size } from "../../engine/protocol";
import { askSandbox } from "../../engine/sandbox";
import { t, translate, type Message } from "../../i18n";
import type { Work } from "../../state/work/work";
import type { Explanation } from "../../widgets/calculation/protocol";
import type { Library } from "./library";
import type { Drawn } from "./Panel";

export type Sheet = Drawn & { title: Message };
export type Moves = [op: string, element: string][];
export type Answer = number[][] | string | Moves;

export interface Question {
  prompt: Message;
  sheets: Sheet[];
  form: "paint" | "numbers" | "text" | "choice" | "steps" | "code";
  size: Size | null;
  solution: Answer;
  solved: Drawn | null;
  work: Work | null;
  origin?: Size;
  operations?: string[];
  elements?: string[];
  most?: number;
  start?: string;
  name?: string;
  cases?: unknown[];
}

export interface Verdict {
  isRight: boolean;
  words: Message;
  wrong: Size[];
  sheets: Sheet[];
  why: Explanation | null;
  work: Work | null;
  printed?: Message[];
}

interface Which {
  id: string;
  seed: number;
}

declare module "../../engine/protocol" {
  interface Methods {
    question: [Which, Question];
    answer: [Which & { given: unknown }, Verdict];
    sandbox_cases: [
      { code: string; name?: string; cases?: unknown[] },
      { outputs: unknown[]; notes: Message[] },
    ];
  }
}

export const newSeed = (): number => 1 + Math.floor(Math.random() * 99_999);

export function fetchQuestion(which: Which): Promise<Question> {
  ensureEngineStarted();
  return ask("question", which);
}

export function blankAnswer({ form, size, start = "" }: Question): Answer {
  if (!size) return form === "steps" ? [] : start;
  return Array.from({ length: size[0] }, () => Array<number>(size[1]).fill(form === "paint" ? 0 : NaN));
}

/** Code runs in the sandbox, and only what it returned goes to the engine to be marked. */
export async function markAnswer(
  which: Which,
  { form, name, cases }: Question,
  given: Answer,
): Promise<Verdict> {
  if (form !== "code") return ask("answer", { ...which, given });
  const { outputs, notes } = await askSandbox("sandbox_cases", { code: given as string, name, cases }, []);
  return { ...(await ask("answer", { ...which, given: outputs })), printed: notes };
}

export function exerciseTitle(id: string, library: Library): string {
  const { title, group } = library.exercises.find((one) => one.id === id) ?? {};
  return title && group
    ? t("exercise.title", { group: translate(group), title: translate(title) })
    : id.slice(0, 40);
}
