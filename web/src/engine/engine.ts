/** The page's one Python engine: it loads the runtime, queues requests, and restarts after Stop or a crash. */
import { signal } from "@preact/signals";
import { formatMessage, t } from "../i18n";
import { messageOf } from "../ui/errors";
import { checkBrowser, isOutOfMemory, startFailure } from "./diagnosis";
import { DownloadError } from "./download";
import { InputError, Stopped, Superseded } from "./errors";
import type { Requests, Reply } from "./protocol";
import { haveSameCaller, RequestQueue } from "./queue";
import { extraLibrary, fetchRuntime, workerScript } from "./runtime";
import { runStep, stopSandbox, type CodeOutcome } from "./sandbox";
import { BOOT_STAGES, Session } from "./session";

export type EngineState =
  | { phase: "asleep" }
  | { phase: "loading"; stage: "download" | "start"; done: number; total: number }
  | { phase: "ready" }
  | { phase: "failed"; reason: string };

/** A picture's file, which the engine reads whenever the worker turns out not to have it. */
export interface PictureFile {
  id: string;
  load: () => Promise<Blob>;
  /** How to read it, if not just as it is. */
  reading?: { frame?: number; reduction?: number };
}

interface Options {
  files?: Blob[];
  pictures?: Record<string, PictureFile>;
  /** Of the requests with one caller, only the latest waits its turn. */
  caller?: string;
}

interface Job extends Options {
  method: keyof Requests;
  args: object;
  resolve: (result: unknown) => void;
  reject: (error: unknown) => void;
  /** Of a Python step that has run for it. */
  outcome?: CodeOutcome;
}

/** How long an outdated computation may hold up its successor; a restart costs about half of this. */
const OUTDATED_RUN_MILLISECONDS = 4000;

export const engineState = signal<EngineState>({ phase: "asleep" });
export const engineBusy = signal(false);
/** What the running request says of its progress. */
export const engineProgress = signal<string | null>(null);

let session: Session | null = null;
const queue = new RequestQueue<Job>(() => void runQueue());
let running: Job | null = null;

/** Start Python, unless that has been done. */
export function ensureEngineStarted(): void {
  if (engineState.peek().phase === "asleep") void startEngine();
}

/** Start, or start again; waiting requests go on once Python is up. */
export async function startEngine(): Promise<void> {
  const showStage = (done: number): void => {
    engineState.value = { phase: "loading", stage: "start", done, total: BOOT_STAGES };
  };
  try {
    checkBrowser();
    const fetching = fetchRuntime((done, total) => {
      engineState.value = { phase: "loading", stage: "download", done, total };
    });
    // The worker starts while the larger packs are still coming. The race lets their failure through at once.
    session = new Session(
      await Promise.race([workerScript(), fetching.then(() => new Promise<never>(() => undefined))]),
    );
    const runtime = await fetching;
    showStage(0);
    await session.boot(runtime, showStage, (message) => (engineProgress.value = formatMessage(message)));
    engineState.value = { phase: "ready" };
    void runQueue();
  } catch (error) {
    session?.end(new Stopped());
    engineState.value = { phase: "failed", reason: startFailure(error) };
  }
}

export function stopEngine(): void {
  queue.clear(new Stopped());
  stopSandbox();
  if (running) session?.end(new Stopped());
}

/** Give the worker buffers that nothing reads any more, for its next replies. */
export const recycle = (buffers: ArrayBuffer[]): void => session?.recycle(buffers);

export function ask<M extends keyof Requests>(
  method: M,
  args: Requests[M]["args"],
  options: Options = {},
): Promise<Requests[M]["reply"]> {
  return new Promise((resolve, reject) => {
    const [job, current] = [
      { ...options, method, args, resolve: resolve as Job["resolve"], reject },
      running,
    ];
    if (current && haveSameCaller(current, job)) {
      setTimeout(() => {
        if (running === current) session?.end(new Superseded());
      }, OUTDATED_RUN_MILLISECONDS);
    }
    queue.add(job);
  });
}

async function runQueue(): Promise<void> {
  while (!running && session && engineState.peek().phase === "ready") {
    const job = queue.take();
    if (!job) break;
    [running, engineBusy.value] = [job, true];
    await perform(job, session).catch((error: unknown) => job.reject(errorToReport(error)));
    [running, engineProgress.value] = [null, null];
    if (session.ended) void startEngine();
  }
  engineBusy.value = running !== null;
}

/** Anything but a known way of failing may have left Python broken, so it ends the session. */
function errorToReport(error: unknown): Error {
  const isKnown = [InputError, Stopped, Superseded, DownloadError].some((kind) => error instanceof kind);
  if (isKnown) return error as Error;
  console.error(error);
  const reason = messageOf(error).trim().split("\n").pop() ?? "";
  const crash = new Error(t(isOutOfMemory(error) ? "engine.outOfMemory" : "engine.crashed", { reason }));
  session?.end(crash);
  return crash;
}

async function perform(job: Job, worker: Session): Promise<void> {
  const { method, args, files = [], pictures } = job;
  const entries = Object.entries(pictures ?? {});
  const ids = pictures && { pictures: Object.fromEntries(entries.map(([name, { id }]) => [name, id])) };
  const unsent = new Map(entries.map(([, picture]) => [picture.id, picture]));
  if (job.outcome) {
    const { file, ...rest } = job.outcome;
    job.outcome = undefined;
    await worker.call("take_outcome", rest, [file]);
  }
  for (;;) {
    const reply = await worker.call(method, { ...args, ...ids }, files);
    if ("result" in reply) {
      job.resolve(reply.result);
      return;
    }
    if ("error" in reply) throw inputErrorOf(reply, worker);
    if ("library" in reply) {
      const { title, pack, fetch } = extraLibrary(reply.library);
      if (!pack) {
        queue.postpone(job, fetch);
        return;
      }
      engineProgress.value = t("engine.installing", { title });
      await worker.install(pack);
      continue;
    }
    if ("code" in reply) {
      queue.postpone(job, async (dropped) => (job.outcome = await runStep(reply.code, dropped)));
      return;
    }
    const picture = unsent.get(reply.missing);
    if (!picture) throw new Error(t("engine.picturesTooLarge"));
    unsent.delete(picture.id);
    const opened = await worker.call("open_picture", { id: picture.id, ...picture.reading }, [
      await picture.load(),
    ]);
    if ("error" in opened) throw inputErrorOf(opened, worker);
  }
}

/** WebAssembly never gives memory back, so a worker that has run out of it is replaced. */
function inputErrorOf({ error, spent }: Extract<Reply, { error: unknown }>, worker: Session): InputError {
  const refusal = new InputError(error);
  if (spent) worker.end(refusal);
  return refusal;
}
