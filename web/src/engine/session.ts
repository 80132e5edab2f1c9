/** One life of the worker. */
import { transfer, wrap, type Remote } from "comlink";
import { t, type Message } from "../i18n";
import { CannotStart } from "./errors";
import { inflate } from "./pack";
import type { Reply } from "./protocol";
import type { Runtime } from "./runtime";
import type { Report, WorkerApi } from "./worker";

export const BOOT_STAGES = 3;
const STAGE_MILLISECONDS = 90_000;

/**
 * A worker at a data: address has no origin, so a user's code in it reaches none of the page's storage. It also
 * starts on file:// and in sandboxed frames, where a blob: one does not. Chromium allows 2 MB for the address,
 * so only what must be is escaped.
 */
const dataAddressOf = (script: string): string =>
  `data:text/javascript;charset=utf-8,${script.replace(/[%#\t\n\r]/g, encodeURIComponent)}`;

export class Session {
  private readonly worker: Worker;
  private readonly api: Remote<WorkerApi>;
  private readonly waiting = new Set<(reason: Error) => void>();
  private ending: Error | null = null;

  constructor(script: string) {
    this.worker = new Worker(dataAddressOf(script), { type: "module" });
    this.api = wrap(this.worker);
    this.worker.onerror = ({ message }) =>
      this.end(message ? new Error(message) : new CannotStart(t("engine.noWorker")));
  }

  get ended(): boolean {
    return this.ending !== null;
  }

  async boot(
    runtime: Runtime,
    onStage: (done: number) => void,
    onProgress: (message: Message) => void,
  ): Promise<void> {
    this.worker.addEventListener("message", ({ data }: MessageEvent<Report | { id: string }>) => {
      if ("progress" in data) onProgress(JSON.parse(data.progress) as Message);
    });
    const device = {
      maxTouchPoints: navigator.maxTouchPoints,
      isWebKit: "webkitConvertPointFromNodeToPage" in window,
    };
    const core = await this.stage(inflate(runtime.core));
    onStage(1);
    // The page inflates the libraries while the worker starts Python.
    const [, zips] = await this.stage(
      Promise.all([
        this.api.boot(transfer(core, [core]), device),
        Promise.all(runtime.libraries.map(inflate)),
      ]),
    );
    onStage(2);
    await this.stage(
      Promise.all([...zips.map((zip) => this.api.install(transfer(zip, [zip]))), this.api.enter()]),
    );
  }

  async install(pack: Blob): Promise<void> {
    const zip = await inflate(pack);
    return this.whileAlive(this.api.install(transfer(zip, [zip])));
  }

  async call(method: string, args: object, files: Blob[]): Promise<Reply> {
    // Without files nothing is awaited, so that Python is at work while the page redraws its controls.
    const buffers = files.length > 0 ? await Promise.all(files.map((file) => file.arrayBuffer())) : [];
    return this.whileAlive<Reply>(this.api.call(method, args, transfer(buffers, buffers)));
  }

  recycle(buffers: ArrayBuffer[]): void {
    if (!this.ended) void this.api.recycle(transfer(buffers, buffers));
  }

  /** Whatever is under way fails with `reason`. */
  end(reason: Error): void {
    this.ending ??= reason;
    this.worker.terminate();
    for (const reject of this.waiting) reject(reason);
  }

  private stage<T>(work: Promise<T>): Promise<T> {
    const watchdog = setTimeout(() => this.end(new CannotStart(t("engine.timeout"))), STAGE_MILLISECONDS);
    return this.whileAlive(work).finally(() => clearTimeout(watchdog));
  }

  private whileAlive<T>(answer: Promise<T>): Promise<T> {
    if (this.ending) return Promise.reject(this.ending);
    return new Promise((resolve, reject) => {
      this.waiting.add(reject);
      void answer.then(resolve, reject).finally(() => this.waiting.delete(reject));
    });
  }
}
