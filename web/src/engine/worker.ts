/**
 * The engine's worker: Python, and one function that calls its bridge. Files arrive as buffers, because in
 * WebKit a `data:` worker cannot read a Blob.
 */
import { expose, transfer } from "comlink";
import type { PyodideAPI } from "pyodide";
import type { PyBuffer, PyCallable, PyProxy } from "pyodide/ffi";
import { bootPython, install, type Device } from "./boot";
import { filesIn } from "./pack";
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
export interface Report {
  progress: string;
}
const report = (progress: string): void => postMessage({ progress } satisfies Report);

/** Buffers that the page is done with, the latest last. */
let spares: ArrayBuffer[] = [];
const MOST_SPARES = 3;

function bufferOf(size: number): ArrayBuffer {
  const spare = spares.find(({ byteLength }) => byteLength === size);
  spares = spares.filter((other) => other !== spare);
  return spare ?? new ArrayBuffer(size);
}

function copyOut(array: PyBuffer): ArrayBuffer {
  const view = array.getBuffer("u8");
  try {
    const buffer = bufferOf(view.data.byteLength);
    new Uint8Array(buffer).set(view.data);
    return buffer;
  } finally {
    view.release();
    array.destroy();
  }
}

const api = {
  async boot(core: ArrayBuffer, device: Device): Promise<void> {
    python = await bootPython(filesIn(core), device);
  },

  install(zip: ArrayBuffer): void {
    install(python, filesIn(zip));
  },

  enter(): void {
    Object.assign(globalThis, { python }); // for the benchmark, the tests and the browser's console
    callBridge = python.runPython(ENTRY) as PyCallable;
  },

  recycle(buffers: ArrayBuffer[]): void {
    spares = [...spares, ...buffers].slice(-MOST_SPARES);
  },

  call(method: string, args: object, files: ArrayBuffer[]): Reply {
    const answer = callBridge(method, JSON.stringify(args), files, report) as PyProxy;
    const [json, ...arrays] = answer.toJs({ depth: 1 }) as [string, ...PyBuffer[]];
    answer.destroy();
    const buffers = arrays.map(copyOut);
    return transfer(decodeReply(json, buffers), buffers);
  },
};

export type WorkerApi = typeof api;
expose(api);
