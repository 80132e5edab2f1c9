import { expect, test } from "vitest";
import { Stopped, Superseded } from "../src/engine/errors";
import { RequestQueue } from "../src/engine/queue";

function setUp() {
  const calls = { ready: 0 };
  const job = (name: string, caller?: string) => {
    const errors: unknown[] = [];
    return { name, caller, errors, reject: (error: unknown) => errors.push(error) };
  };
  const queue = new RequestQueue<ReturnType<typeof job>>(() => calls.ready++);
  const takeAll = (): string[] => {
    const next = queue.take();
    return next ? [next.name, ...takeAll()] : [];
  };
  return { queue, job, takeAll, calls };
}

function task() {
  const state = {
    finish: (): void => undefined,
    fail: (error: Error): unknown => error,
    dropped: new AbortController().signal,
  };
  const run = (dropped: AbortSignal) =>
    new Promise<void>((finish, fail) => Object.assign(state, { finish, fail, dropped }));
  return Object.assign(state, { run });
}

const settled = () => new Promise((done) => setTimeout(done));

test("jobs without a caller all run, in order", () => {
  const { queue, job, takeAll, calls } = setUp();
  for (const name of "abc") queue.add(job(name));
  expect([takeAll(), calls.ready]).toEqual([["a", "b", "c"], 3]);
});

test("a caller's newer job replaces its older one, at the end of the queue", () => {
  const { queue, job, takeAll } = setUp();
  const old = job("old", "slider");
  for (const one of [old, job("other", "probe"), job("new", "slider")]) queue.add(one);
  expect(takeAll()).toEqual(["other", "new"]);
  expect(old.errors).toEqual([expect.any(Superseded)]);
});

test("others go first while a job is postponed, and it runs when its task is done", async () => {
  const [{ queue, job, takeAll, calls }, download] = [setUp(), task()];
  queue.postpone(job("label"), download.run);
  queue.add(job("erode"));
  expect(takeAll()).toEqual(["erode"]);
  download.finish();
  await settled();
  expect([takeAll(), calls.ready]).toEqual([["label"], 2]);
});

test("a failed task fails its job", async () => {
  const [{ queue, job, takeAll }, download] = [setUp(), task()];
  const [label, error] = [job("label"), new Error("404")];
  queue.postpone(label, download.run);
  download.fail(error);
  await settled();
  expect([takeAll(), label.errors]).toEqual([[], [error]]);
});

test("a postponed job that is replaced aborts its task and never comes back", async () => {
  const [{ queue, job, takeAll }, code] = [setUp(), task()];
  queue.postpone(job("old", "view"), code.run);
  queue.add(job("new", "view"));
  expect(code.dropped.reason).toBeInstanceOf(Superseded);
  code.finish();
  await settled();
  expect(takeAll()).toEqual(["new"]);
});

test("a job is not postponed if its successor is already waiting", () => {
  const { queue, job, takeAll } = setUp();
  const old = job("old", "view");
  queue.add(job("new", "view"));
  queue.postpone(old, () => expect.unreachable());
  expect([takeAll(), old.errors]).toEqual([["new"], [expect.any(Superseded)]]);
});

test("Stop fails every job once, postponed or not", async () => {
  const [{ queue, job, takeAll }, code] = [setUp(), task()];
  const [first, second, stop] = [job("a"), job("b"), new Stopped()];
  queue.add(first);
  queue.postpone(second, code.run);
  queue.clear(stop);
  code.fail(stop);
  await settled();
  expect([takeAll(), first.errors, second.errors, code.dropped.aborted]).toEqual([[], [stop], [stop], true]);
});
