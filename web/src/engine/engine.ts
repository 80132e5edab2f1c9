/** The page's one Python engine: it loads the runtime, queues requests, and restarts after Stop or a crash. */
import { signal } from "@preact/signals";
import { t } from "../i18n";
import type { Runtime } from "./boot";
import { site, type Asset } from "./catalogue";
import { download, DownloadError } from "./download";
import { messageOf, Refusal, Stopped, Superseded } from "./errors";
import type { Methods } from "./protocol";
import { BOOT_STAGES, Session } from "./session";

export type EngineState =
  | { phase: "loading"; stage: "download" | "start"; done: number; total: number }
  | { phase: "ready" }
  | { phase: "failed"; reason: string };

/** A picture's file, which the engine reads whenever the worker turns out not to have it. */
export interface PictureFile {
  id: string;
  load: () => Promise<Blob>;
}

interface Options {
  files?: Blob[];
  pictures?: Record<string, PictureFile>;
  /** Of the requests with one caller, only the latest waits its turn. */
  caller?: string;
}

interface Job extends Options {
  method: keyof Methods;
  args: object;
  resolve: (result: unknown) => void;
  reject: (error: unknown) => void;
}

/** How long an outdated computation may hold up its successor; a restart costs about half of this. */
const PATIENCE_MILLISECONDS = 4000;

export const engineState = signal<EngineState>({ phase: "loading", stage: "download", done: 0, total: 1 });
export const engineBusy = signal(false);

const downloaded = new Map<Asset, Blob>();
let session: Session | null = null;
let queue: Job[] = [];
let running: Job | null = null;

/** Start, or start again; waiting requests go on once Python is up. */
export async function startEngine(): Promise<void> {
  const showStage = (done: number): void => {
    engineState.value = { phase: "loading", stage: "start", done, total: BOOT_STAGES };
  };
  try {
    const runtime = await fetchRuntime();
    showStage(0);
    session = new Session();
    await session.boot(runtime, showStage);
    engineState.value = { phase: "ready" };
    void drain();
  } catch (error) {
    session?.end(new Stopped());
    const reason = messageOf(error);
    engineState.value = {
      phase: "failed",
      reason: error instanceof DownloadError ? reason : t("engine.cannotStart", { reason }),
    };
  }
}

export function stopEngine(): void {
  for (const job of queue.splice(0)) job.reject(new Stopped());
  if (running) session?.end(new Stopped());
}

export function ask<M extends keyof Methods>(
  method: M,
  args: Methods[M][0],
  options: Options = {},
): Promise<Methods[M][1]> {
  const isOutdated = (job: Job): boolean => job.caller !== undefined && job.caller === options.caller;
  for (const job of queue.filter(isOutdated)) job.reject(new Superseded());
  queue = queue.filter((job) => !isOutdated(job));
  const current = running;
  if (current && isOutdated(current)) {
    setTimeout(() => {
      if (running === current) session?.end(new Superseded());
    }, PATIENCE_MILLISECONDS);
  }
  return new Promise((resolve, reject) => {
    queue.push({ ...options, method, args, resolve: resolve as Job["resolve"], reject });
    void drain();
  });
}

async function fetchRuntime(): Promise<Runtime> {
  const assets = [site.runtime.core, ...Object.values(site.runtime.libraries)];
  const received = new Map(assets.map((asset) => [asset, downloaded.get(asset)?.size ?? 0]));
  const total = assets.reduce((sum, { size }) => sum + size, 0);
  let isCurrent = true;
  const showProgress = (): void => {
    const done = [...received.values()].reduce((sum, bytes) => sum + bytes, 0);
    if (isCurrent) engineState.value = { phase: "loading", stage: "download", done, total };
  };
  const fetchOnce = async (asset: Asset): Promise<Blob> => {
    const onProgress = (bytes: number): void => {
      received.set(asset, bytes);
      showProgress();
    };
    const file = downloaded.get(asset) ?? (await download(asset, onProgress));
    downloaded.set(asset, file);
    return file;
  };
  showProgress();
  try {
    const [core, ...libraries] = (await Promise.all(assets.map(fetchOnce))) as [Blob, ...Blob[]];
    return { core, libraries, maxTouchPoints: navigator.maxTouchPoints };
  } finally {
    isCurrent = false; // after one file fails, the others' progress must not hide that
  }
}

async function drain(): Promise<void> {
  while (!running && session && engineState.peek().phase === "ready" && queue[0]) {
    const [job, ...rest] = queue;
    [running, queue, engineBusy.value] = [job, rest, true];
    try {
      job.resolve(await perform(job, session));
    } catch (error) {
      job.reject(explained(error, session));
    }
    running = null;
    if (session.ended) void startEngine();
  }
  engineBusy.value = running !== null;
}

/** Anything but a known way of failing may have left Python broken, so it ends the session. */
function explained(error: unknown, failed: Session): Error {
  const isKnown = [Refusal, Stopped, Superseded, DownloadError].some((kind) => error instanceof kind);
  if (isKnown) return error as Error;
  console.error(error);
  const reason = messageOf(error).trim().split("\n").pop() ?? "";
  const crash = new Error(t("engine.crashed", { reason }));
  failed.end(crash);
  return crash;
}

async function perform({ method, args, files = [], pictures }: Job, worker: Session): Promise<unknown> {
  const entries = Object.entries(pictures ?? {});
  const ids = pictures && { pictures: Object.fromEntries(entries.map(([name, { id }]) => [name, id])) };
  const unsent = new Map(entries.map(([, picture]) => [picture.id, picture]));
  for (;;) {
    const reply = await worker.call(method, { ...args, ...ids }, files);
    if ("result" in reply) return reply.result;
    if ("error" in reply) throw new Refusal(reply.error);
    const picture = unsent.get(reply.missing);
    if (!picture) throw new Error(t("engine.picturesTooLarge"));
    unsent.delete(picture.id);
    const opened = await worker.call("open_picture", { id: picture.id }, [await picture.load()]);
    if ("error" in opened) throw new Refusal(opened.error);
  }
}
