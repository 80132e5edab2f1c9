/** One life of the worker. */
import { transfer, wrap, type Remote } from "comlink";
import source from "virtual:worker";
import { t, type Message } from "../i18n";
import type { Runtime } from "./boot";
import { inflate } from "./pack";
import type { Reply } from "./protocol";
import type { Report, WorkerApi } from "./worker";

export const BOOT_STAGES = 4;
const STAGE_MILLISECONDS = 90_000;

export class Session {
  // A data: address, because Chromium refuses blob: module workers on file:// and in sandboxed frames.
  private readonly worker = new Worker(`data:text/javascript;charset=utf-8,${encodeURIComponent(source)}`, {
    type: "module",
  });
  private readonly api: Remote<WorkerApi> = wrap(this.worker);
  private readonly waiting = new Set<(reason: Error) => void>();
  private ending: Error | null = null;

  constructor() {
    this.worker.onerror = (event) => this.end(new Error(event.message || t("engine.noWorker")));
  }

  get ended(): boolean {
    return this.ending !== null;
  }

  async boot(
    runtime: Runtime,
    onStage: (done: number) => void,
    onProgress: (message: Message) => void,
  ): Promise<void> {
    const watch = (): number =>
      setTimeout(() => this.end(new Error(t("engine.timeout"))), STAGE_MILLISECONDS);
    let [done, watchdog] = [0, watch()];
    const advance = (): void => {
      clearTimeout(watchdog);
      watchdog = watch();
      onStage(++done);
    };
    this.worker.addEventListener("message", ({ data }: MessageEvent<Report | { id: string }>) => {
      if ("stage" in data && done < BOOT_STAGES - 1) advance();
      if ("progress" in data) onProgress(JSON.parse(data.progress) as Message);
    });
    try {
      // The page inflates the libraries while the worker starts Python.
      const { libraries, ...core } = runtime;
      const [, zips] = await this.whileAlive(
        Promise.all([this.api.boot(core), Promise.all(libraries.map(inflate))]),
      );
      await this.whileAlive(this.api.enter(transfer(zips, zips)));
    } finally {
      clearTimeout(watchdog);
    }
  }

  install(pack: Blob): Promise<void> {
    return this.whileAlive(this.api.install(pack));
  }

  call(method: string, args: object, files: Blob[]): Promise<Reply> {
    return this.whileAlive<Reply>(this.api.call(method, args, files));
  }

  /** Whatever is under way fails with `reason`. */
  end(reason: Error): void {
    this.ending ??= reason;
    this.worker.terminate();
    for (const reject of this.waiting) reject(reason);
  }

  private whileAlive<T>(answer: Promise<T>): Promise<T> {
    if (this.ending) return Promise.reject(this.ending);
    return new Promise((resolve, reject) => {
      this.waiting.add(reject);
      void answer.then(resolve, reject).finally(() => this.waiting.delete(reject));
    });
  }
}
