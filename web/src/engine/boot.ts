/**
 * Starts Pyodide inside a worker from bytes alone, so that it never depends on where the page is. Pyodide's
 * scripts are bundled with the worker's own, because in WebKit a `data:` worker can import nothing.
 */
import { loadPyodide, type PyodideAPI } from "pyodide";
import createPyodideModule from "pyodide/pyodide.asm.mjs";
import { fileOf, type Files } from "./pack";

/** What a worker's own `navigator` does not say. */
export interface Device {
  maxTouchPoints: number;
  isWebKit: boolean;
}

export async function bootPython(core: Files, device: Device): Promise<PyodideAPI> {
  // Pyodide reads this to work round a crash on iPads.
  Object.defineProperty(navigator, "maxTouchPoints", { value: device.maxTouchPoints });
  answerFetchFrom(core);
  const failure = instantiationFailure();
  const loading = loadPyodide({
    indexURL: "https://runtime.invalid/",
    createPyodideModule,
    lockFileContents: new TextDecoder().decode(fileOf(core, "pyodide-lock.json")),
  });
  Reflect.deleteProperty(core, "pyodide-lock.json"); // any one file keeps the whole pack in memory
  const python = await Promise.race([loading, failure]);
  // WebKit can end a worker only while it runs JavaScript. Looking at this buffer makes Python do so.
  if (device.isWebKit) python.setInterruptBuffer(new Int32Array(1));
  return python;
}

/** Compiled modules load when Python first imports them, which spares those that it never does. */
export function install(python: PyodideAPI, files: Files): void {
  const site = python.runPython("import site; site.getsitepackages()[0]") as string;
  const folders = new Set(Object.keys(files).map((name) => name.slice(0, name.lastIndexOf("/") + 1)));
  for (const folder of folders) python.FS.mkdirTree(`${site}/${folder}`);
  for (const [name, data] of Object.entries(files))
    python.FS.writeFile(`${site}/${name}`, data, { canOwn: true });
}

function answerFetchFrom(files: Files): void {
  globalThis.fetch = (address) => {
    const name = new Request(address).url.split("/").pop() ?? "";
    const headers = { "Content-Type": "application/wasm" };
    const file = fileOf(files, name);
    Reflect.deleteProperty(files, name); // each is asked for once, and they are large
    return Promise.resolve(new Response(file, { headers }));
  };
}

/** Pyodide only logs a failure to instantiate its module, and then waits for ever. */
function instantiationFailure(): Promise<never> {
  const instantiate = WebAssembly.instantiateStreaming.bind(WebAssembly);
  return new Promise((_, reject) => {
    WebAssembly.instantiateStreaming = (source, imports) => {
      const instance = instantiate(source, imports);
      instance.catch(reject);
      return instance;
    };
  });
}
