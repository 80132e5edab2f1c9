import { signal } from "@preact/signals";
import { Stopped } from "../../engine/errors";
import { messageOf } from "../../ui/errors";
import { showError, notices } from "../page/notices";
import { work, type Work } from "./work";

export const waitingTasks = signal(0);
let previous: Promise<void> = Promise.resolve();

/**
 * Run what the user asked for after everything that they asked for before, so that a download never
 * overtakes the opening of its picture. If it fails, `failure` words the notice and the work stays.
 */
export function queueTask(task: () => Promise<unknown>, failure: (reason: string) => string): Promise<void> {
  notices.value = notices.value.filter(({ stays }) => stays);
  waitingTasks.value++;
  previous = previous
    .then(async () => {
      await task();
    })
    .catch((error: unknown) => {
      if (!(error instanceof Stopped)) showError(failure(messageOf(error)));
    })
    .finally(() => waitingTasks.value--);
  return previous;
}

/** Likewise, for a caller that takes the outcome itself. */
export function afterEarlierTasks<T>(task: () => Promise<T>): Promise<T> {
  const outcome = previous.then(task);
  const ignore = (): void => undefined;
  previous = outcome.then(ignore, ignore);
  return outcome;
}

/** The work, once everything that was asked for before has been done to it. */
export const settledWork = (): Promise<Work> => afterEarlierTasks(() => Promise.resolve(work.value));
