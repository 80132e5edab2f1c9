/** The engine's worker: Python, and one function that calls its bridge. */
import { expose, transfer } from "comlink";
import type { PyodideAPI } from "pyodide";
import type { PyBuffer, PyCallable, PyProxy } from "pyodide/ffi";
import { bootPython, install, type Runtime } from "./boot";
import { filesIn, unpack } from "./pack";
import type { Reply } from "./protocol";
import { decodeReply } from "./reply";

const ENTRY = `
import gc

gc.disable()  # imports make many objects and no garbage
from morpholab import bridge
gc.freeze()
gc.enable()

def call(method, arguments, files, report):
    text, buffers = bridge.call(method, arguments, [file.to_bytes() for file in files], report)
    return [text, *buffers]

call`;

let python: PyodideAPI;
let callBridge: PyCallable;

/** Plain messages, not proxied callbacks: a proxy would let the code in a sandbox reach into the page. */
export type Report = { stage: true } | { progress: string };
const tell = (report: Report): void => postMessage(report);
const onStage = (): void => tell({ stage: true });
const report = (progress: string): void => tell({ progress });

function copyOut(array: PyBuffer): ArrayBuffer {
  const view = array.getBuffer("u8");
  try {
    return (view.data as Uint8Array).slice().buffer;
  } finally {
    view.release();
    array.destroy();
  }
}

const api = {
  async boot(runtime: Omit<Runtime, "libraries">): Promise<void> {
    python = await bootPython(runtime, onStage);
  },

  enter(libraries: ArrayBuffer[]): void {
    for (const zip of libraries) install(python, filesIn(zip));
    onStage();
    Object.assign(globalThis, { python }); // for the benchmark, the tests and the browser's console
    callBridge = python.runPython(ENTRY) as PyCallable;
  },

  async install(pack: Blob): Promise<void> {
    install(python, await unpack(pack));
  },

  async call(method: string, args: object, files: Blob[]): Promise<Reply> {
    const bytes = await Promise.all(files.map((file) => file.arrayBuffer()));
    const answer = callBridge(method, JSON.stringify(args), bytes, report) as PyProxy;
    const [json, ...arrays] = answer.toJs({ depth: 1 }) as [string, ...PyBuffer[]];
    answer.destroy();
    const buffers = arrays.map(copyOut);
    return transfer(decodeReply(json, buffers), buffers);
  },
};

export type WorkerApi = typeof api;
expose(api);
