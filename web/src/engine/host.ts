/** `window.morpholab` and `<html data-engine>`: the page's interface for hosts and tests. */
import { effect } from "@preact/signals";
import { ask, engineState, ensureEngineStarted } from "./engine";
import { InputError } from "./errors";
import { withBrowserDecoding } from "./browser-decoding";
import type { RunResult } from "./protocol";

type Bytes = Blob | ArrayBuffer | ArrayBufferView<ArrayBuffer> | number[];
type Search = (text: string) => Promise<string[]>;

declare global {
  interface Window {
    morpholab: { run: typeof run; search: Search };
  }
}

const asBlob = (bytes: Bytes): Blob => new Blob([Array.isArray(bytes) ? Uint8Array.from(bytes) : bytes]);

async function run(
  recipe: object | string,
  file: Bytes,
  pictures: Record<string, Bytes> = {},
): Promise<RunResult> {
  ensureEngineStarted();
  const text = new Blob([typeof recipe === "string" ? recipe : JSON.stringify(recipe)]);
  const further = Object.values(pictures).map(asBlob);
  const result = withBrowserDecoding(asBlob(file), (bytes) =>
    ask("run_fresh", { names: Object.keys(pictures) }, { files: [text, bytes, ...further] }),
  );
  let stopWatching = (): void => undefined;
  const failure = new Promise<never>((_, reject) => {
    stopWatching = engineState.subscribe((state) => {
      if (state.phase === "failed") reject(new Error(state.reason));
    });
  });
  try {
    return await Promise.race([result, failure]);
  } catch (error) {
    throw error instanceof InputError ? new Error(error.problem.text) : error;
  } finally {
    stopWatching();
  }
}

export function exposeToHosts(search: Search): void {
  window.morpholab = { run, search };
  effect(() => {
    document.documentElement.dataset.engine = engineState.value.phase.replace("asleep", "loading");
  });
}
