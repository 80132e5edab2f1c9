import { useSignal } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";
import { ask, ensureEngineStarted } from "../../engine/engine";
import { Stopped, Superseded } from "../../engine/errors";
import type { Exercise, Requests } from "../../engine/protocol";
import { t } from "../../i18n";
import { messageOf } from "../../ui/errors";

export interface Reply<M extends keyof Requests> {
  /** The latest reply and what it was asked with. Both stay while the next is on its way. */
  value?: Requests[M]["reply"];
  args?: Requests[M]["args"];
  error?: string;
  isCurrent: boolean;
}

const TYPING_MILLISECONDS = 120;

/** Ask Python again whenever the arguments change. With null for `args`, nothing is asked. */
export function useReply<M extends keyof Requests>(
  method: M,
  args: Requests[M]["args"] | null,
  caller?: string,
): Reply<M> {
  const question = JSON.stringify(args);
  const latest = useSignal<Omit<Reply<M>, "isCurrent">>({});
  useEffect(() => {
    if (!args) return void (latest.value = {});
    let isWanted = true;
    const send = (): void => {
      ensureEngineStarted();
      ask(method, args, { caller }).then(
        (value) => isWanted && (latest.value = { value, args }),
        (error: unknown) => {
          if (!isWanted || error instanceof Superseded) return;
          const reason = error instanceof Stopped ? t("viewer.stopped") : messageOf(error);
          latest.value = { error: reason, args };
        },
      );
    };
    const timer = setTimeout(send, latest.value.args ? TYPING_MILLISECONDS : 0);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [question]);
  return { ...(args && latest.value), isCurrent: JSON.stringify(latest.value.args ?? null) === question };
}

/** A value that is forgotten when the exercise changes, so that a new result never starts out revealed. */
export function useForExercise<T>(exercise: Exercise): [T | null, (value: T | null) => void] {
  const [kept, key] = [useSignal<{ key: string; value: T | null } | null>(null), JSON.stringify(exercise)];
  return [kept.value?.key === key ? kept.value.value : null, (value) => (kept.value = { key, value })];
}

export function useScrolledIntoView(when: unknown): { current: HTMLDivElement | null } {
  const target = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (when) target.current?.scrollIntoView({ block: "nearest" });
  }, [when]);
  return target;
}
