/** The requests that wait for Python, in order. Of one caller's requests, only the latest waits. */
import { Superseded } from "./errors";

export interface Queued {
  caller?: string;
  reject: (error: unknown) => void;
}

export const haveSameCaller = (one: Queued, other: Queued): boolean =>
  one.caller !== undefined && one.caller === other.caller;

export class RequestQueue<Job extends Queued> {
  /** A job has a controller while it waits for something else than its turn. */
  private readonly jobs = new Map<Job, AbortController | null>();

  /** `onReady` is called whenever a job becomes ready to run. */
  constructor(private readonly onReady: () => void) {}

  add(job: Job): void {
    for (const older of this.jobs.keys()) if (haveSameCaller(older, job)) this.drop(older, new Superseded());
    this.jobs.set(job, null);
    this.onReady();
  }

  /** Remove and return the first job that is ready. */
  take(): Job | undefined {
    const job = [...this.jobs].find(([, waiting]) => !waiting)?.[0];
    if (job) this.jobs.delete(job);
    return job;
  }

  /** Put a job back until `task` is done, such as a library's download. Other jobs go first meanwhile. */
  postpone(job: Job, task: (dropped: AbortSignal) => Promise<unknown>): void {
    if ([...this.jobs.keys()].some((newer) => haveSameCaller(newer, job))) {
      job.reject(new Superseded());
      return;
    }
    const waiting = new AbortController();
    this.jobs.set(job, waiting);
    task(waiting.signal).then(
      () => {
        if (!this.jobs.has(job)) return;
        this.jobs.set(job, null);
        this.onReady();
      },
      (error: unknown) => this.drop(job, error),
    );
  }

  clear(reason: Error): void {
    for (const job of this.jobs.keys()) this.drop(job, reason);
  }

  private drop(job: Job, reason: unknown): void {
    if (!this.jobs.has(job)) return;
    this.jobs.get(job)?.abort(reason);
    this.jobs.delete(job);
    job.reject(reason);
  }
}
