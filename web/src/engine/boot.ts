/** Starts Pyodide inside a worker from bytes alone, so that it never depends on where the page is. */
import type { PyodideAPI } from "pyodide";
import { fileOf, unpack, type Files } from "./pack";

export interface Runtime {
  core: Blob;
  libraries: Blob[];
  maxTouchPoints: number;
}

type Options = NonNullable<Parameters<typeof import("pyodide").loadPyodide>[0]>;

export async function bootPython(
  runtime: Omit<Runtime, "libraries">,
  onStage: () => void,
): Promise<PyodideAPI> {
  // Pyodide reads this to work round a crash on iPads, and a worker's navigator lacks it.
  Object.defineProperty(navigator, "maxTouchPoints", { value: runtime.maxTouchPoints });
  const core = await unpack(runtime.core);
  answerFetchFrom(core);
  const { loadPyodide } = await importFrom<typeof import("pyodide")>(core, "pyodide.mjs");
  const assembly = await importFrom<{ default: Options["createPyodideModule"] }>(core, "pyodide.asm.mjs");
  onStage();
  const failure = instantiationFailure();
  const loading = loadPyodide({
    indexURL: "https://runtime.invalid/",
    createPyodideModule: assembly.default,
    lockFileContents: new TextDecoder().decode(fileOf(core, "pyodide-lock.json")),
  });
  const python = await Promise.race([loading, failure]);
  onStage();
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
    return Promise.resolve(new Response(fileOf(files, name), { headers }));
  };
}

function importFrom<Module>(files: Files, name: string): Promise<Module> {
  const address = URL.createObjectURL(new Blob([fileOf(files, name)], { type: "text/javascript" }));
  return import(/* @vite-ignore */ address) as Promise<Module>;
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
