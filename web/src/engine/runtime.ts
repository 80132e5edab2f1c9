/** The runtime's packs, downloaded once and kept for every later start of the worker. */
import { signal } from "@preact/signals";
import { site, type Asset } from "./catalogue";
import { download } from "./download";
import { fileOf, unpack } from "./pack";

export interface Runtime {
  core: Blob;
  libraries: Blob[];
}

export const runtimeAssets = [
  site.runtime.worker,
  site.runtime.core,
  ...Object.values(site.runtime.libraries),
];

/** The extra library that is on its way, if one is. */
export const libraryDownload = signal<{ title: string; done: number; total: number } | null>(null);

const downloaded = new Map<Asset, Blob>();
const inProgress = new Map<Asset, Promise<void>>();

export async function fetchRuntime(show: (done: number, total: number) => void): Promise<Runtime> {
  const received = new Map(runtimeAssets.map((asset) => [asset, downloaded.get(asset)?.size ?? 0]));
  const total = runtimeAssets.reduce((sum, { size }) => sum + size, 0);
  let isCurrent = true;
  const showProgress = (): void => {
    const done = [...received.values()].reduce((sum, bytes) => sum + bytes, 0);
    if (isCurrent) show(done, total);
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
    const packs = await Promise.all(runtimeAssets.map(fetchOnce));
    const [, core, ...libraries] = packs as [Blob, Blob, ...Blob[]];
    return { core, libraries };
  } finally {
    isCurrent = false; // after one file fails, the others' progress must not hide that
  }
}

/** worker.ts, bundled with Pyodide's scripts. */
export async function workerScript(): Promise<string> {
  const pack = downloaded.get(site.runtime.worker) ?? (await download(site.runtime.worker));
  return new TextDecoder().decode(fileOf(await unpack(pack), "worker.js"));
}

export function extraLibrary(name: string): { title: string; pack?: Blob; fetch: () => Promise<void> } {
  const asset = site.runtime.extras[name];
  if (!asset) throw new Error(`This build has no ${name}`);
  const show = (done: number): void => {
    libraryDownload.value = { title: asset.title, done, total: asset.size };
  };
  const start = async (): Promise<void> => {
    try {
      show(0);
      downloaded.set(asset, await download(asset, show));
    } finally {
      inProgress.delete(asset);
      libraryDownload.value = null;
    }
  };
  const fetch = (): Promise<void> => {
    const fetching = inProgress.get(asset) ?? start();
    inProgress.set(asset, fetching);
    return fetching;
  };
  return { title: asset.title, pack: downloaded.get(asset), fetch };
}
