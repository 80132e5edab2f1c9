/** Asking Python about the step on show, again whenever the work or the question changes. */
import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { ask } from "../../engine/engine";
import { Stopped, Superseded } from "../../engine/errors";
import type { Requests } from "../../engine/protocol";
import { t } from "../../i18n";
import { messageOf } from "../../ui/errors";
import { work } from "../work/work";
import { filesOf } from "./scene";

export interface Answer<T> {
  /** The latest answer, which stays while the next is on its way. */
  value: T | null;
  error: string | null;
  isWaiting: boolean;
}

/** The recipe and the pictures are added to `args`. With null for `args`, nothing is asked. */
export function useAnswer<M extends keyof Requests>(
  method: M,
  args: Omit<Requests[M]["args"], "recipe"> | null,
): Answer<Requests[M]["reply"]> {
  const [current, question] = [work.value, JSON.stringify(args)];
  const latest = useSignal<{
    value?: Requests[M]["reply"];
    error?: string;
    work?: object;
    question?: string;
  }>({});
  useEffect(() => {
    if (!args) return;
    let isCurrent = true;
    const whole = { ...args, recipe: current.recipe } as Requests[M]["args"];
    ask(method, whole, { pictures: filesOf(current), caller: method }).then(
      (value) => {
        if (isCurrent) latest.value = { value, work: current, question };
      },
      (error: unknown) => {
        if (!isCurrent || error instanceof Superseded) return;
        const reason = error instanceof Stopped ? t("viewer.stopped") : messageOf(error);
        latest.value = { error: reason, work: current, question };
      },
    );
    return () => (isCurrent = false);
  }, [method, current, question]);
  const { value = null, error = null, ...asked } = args ? latest.value : {};
  return {
    value,
    error,
    isWaiting: args !== null && (asked.work !== current || asked.question !== question),
  };
}
