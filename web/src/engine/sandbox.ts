/**
 * A second worker, for a user's own Python. Like the engine it has no origin, hence no storage, and the page's
 * content security policy keeps it from other sites. Nothing relies on its state, so it can be ended at any time.
 */
import { signal } from "@preact/signals";
import { t, type Message } from "../i18n";
import { operationOf } from "./catalogue";
import { DownloadError } from "./download";
import { InputError, Stopped, Superseded } from "./errors";
import type { CodeRun, Requests } from "./protocol";
import { extraLibrary, fetchRuntime, workerScript } from "./runtime";
import { Session } from "./session";

export interface CodeOutcome {
  key: string;
  file: Blob;
  notes: Message[];
  error: Message | null;
}

/** How long code may go on once nobody waits for it; a new worker costs about twice this. */
const GRACE_MILLISECONDS = 1000;

export const sandboxBusy = signal(false);
/** The code that the user has typed or agreed to, in this visit. */
export const approvedCode = signal<ReadonlySet<unknown>>(
  new Set(operationOf({ op: "python" }).params.map((one) => one.default)),
);

let session: Session | null = null;
let previous: Promise<unknown> = Promise.resolve();
let stops = 0;

export function approveCode(code: string): void {
  approvedCode.value = new Set([...approvedCode.value, code]);
}

export function stopSandbox(): void {
  stops++;
  if (sandboxBusy.peek()) session?.end(new Stopped());
}

export function askSandbox<M extends keyof Requests>(
  method: M,
  args: Requests[M]["args"],
  files: Blob[],
  dropped?: AbortSignal,
): Promise<Requests[M]["reply"]> {
  const stopsBefore = stops;
  const checkWanted = (): void => {
    dropped?.throwIfAborted();
    if (stops !== stopsBefore) throw new Stopped();
  };
  const answer = previous.then(async () => {
    checkWanted();
    sandboxBusy.value = true;
    try {
      const worker = await runningSession();
      checkWanted();
      return await endedIfDropped(worker, call(worker, method, args, files), dropped);
    } finally {
      sandboxBusy.value = false;
    }
  });
  previous = answer.catch(() => undefined);
  return answer as Promise<Requests[M]["reply"]>;
}

async function runningSession(): Promise<Session> {
  if (session && !session.ended) return session;
  const ignore = (): void => undefined;
  const runtime = await fetchRuntime(ignore);
  const fresh = (session = new Session(await workerScript()));
  await fresh.boot(runtime, ignore, ignore).catch((error: unknown) => {
    fresh.end(new Stopped());
    throw error;
  });
  return fresh;
}

function endedIfDropped<T>(worker: Session, work: Promise<T>, dropped?: AbortSignal): Promise<T> {
  let timer = 0;
  const giveUp = (): void => {
    timer = setTimeout(() => worker.end(new Superseded()), GRACE_MILLISECONDS);
  };
  dropped?.addEventListener("abort", giveUp);
  return work.finally(() => {
    dropped?.removeEventListener("abort", giveUp);
    clearTimeout(timer);
  });
}

async function call(worker: Session, method: string, args: object, files: Blob[]): Promise<unknown> {
  const installed = new Set<string>();
  for (;;) {
    const reply = await worker.call(method, args, files).catch((error: unknown) => {
      if (worker.ended && (error instanceof Stopped || error instanceof Superseded)) throw error;
      return null;
    });
    if (reply && "result" in reply) return reply.result;
    if (reply && "error" in reply) throw new InputError(reply.error);
    if (!reply || !("library" in reply) || installed.has(reply.library)) {
      worker.end(new Stopped());
      throw new Error(t("code.crashed"));
    }
    installed.add(reply.library);
    if (!extraLibrary(reply.library).pack) await extraLibrary(reply.library).fetch();
    await worker.install(extraLibrary(reply.library).pack ?? new Blob());
  }
}

/** A step's failure is its outcome, and is shown on the step. */
export async function runStep({ key, code, file }: CodeRun, dropped: AbortSignal): Promise<CodeOutcome> {
  const failed = (error: Message): CodeOutcome => ({ key, file: new Blob(), notes: [], error });
  const worded = (text: string): CodeOutcome => failed({ template: "{text}", values: { text } });
  if (!approvedCode.peek().has(code)) return worded(t("code.unread"));
  try {
    const made = await askSandbox("sandbox_step", { code }, [new Blob([file])], dropped);
    return { key, file: new Blob([made.file]), notes: made.notes, error: null };
  } catch (error) {
    if (error instanceof Stopped || error instanceof Superseded || error instanceof DownloadError)
      throw error;
    return error instanceof InputError ? failed(error.problem.message) : worded(t("code.crashed"));
  }
}
