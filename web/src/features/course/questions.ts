/** The exercises' requests to pysrc/morpholab/bridge/course.py. */
import { ask, ensureEngineStarted } from "../../engine/engine";
import type { ExerciseAnswer, ExerciseWork, Feedback, Question, Requests } from "../../engine/protocol";
import { askSandbox } from "../../engine/sandbox";
import { t, translate, type Message } from "../../i18n";
import type { Work } from "../../state/work/work";
import type { Library } from "./library";

type QuestionId = Requests["question"]["args"];
/** `printed` is what the student's code printed. */
export type MarkedAnswer = Feedback & { printed?: Message[] };

export const workOf = ({ input, otherPictures, recipe }: ExerciseWork): Work => ({
  pictures: { input, ...otherPictures },
  recipe,
});

export const newSeed = (): number => 1 + Math.floor(Math.random() * 99_999);

export function fetchQuestion(which: QuestionId): Promise<Question> {
  ensureEngineStarted();
  return ask("question", which);
}

export function blankAnswer({ form, size, start = "" }: Question): ExerciseAnswer {
  if (!size) return form === "steps" ? [] : start;
  return Array.from({ length: size[0] }, () => Array<number>(size[1]).fill(form === "paint" ? 0 : NaN));
}

/** Code runs in the sandbox, and only what it returned goes to the engine to be marked. */
export async function markAnswer(
  which: QuestionId,
  { form, name = "", cases = [] }: Question,
  given: ExerciseAnswer,
): Promise<MarkedAnswer> {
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
