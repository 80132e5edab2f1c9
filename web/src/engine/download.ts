/** Getting the site's own files, checked, with progress, and with every way of failing put into words. */
import { t } from "../i18n";
import type { Asset } from "./catalogue";
import { offlineCopy, embeddedFile } from "./copy";
import { isIntact, writeCached, readCached } from "./cache";

type Progress = (bytes: number) => void;

const STALL_MILLISECONDS = 20_000;
const PAUSES_MILLISECONDS = [300, 1200];
export const BASE = new URL(".", location.href).href;

export class DownloadError extends Error {
  constructor(
    message: string,
    readonly mayPass = false,
  ) {
    super(message);
  }
}

const inProgress = new Map<string, { file: Promise<Blob>; listeners: Progress[] }>();
/** What has come of a download that broke off. The next try asks for the rest. */
const partial = new Map<string, Blob>();
/** Files that came wrong, which the next try must not take from the browser's HTTP cache. */
const bypassHttpCache = new Set<string>();

export function download(asset: Asset, onProgress?: Progress): Promise<Blob> {
  const listeners = inProgress.get(asset.url)?.listeners ?? [];
  const report: Progress = (bytes) => listeners.forEach((listener) => listener(bytes));
  const file =
    inProgress.get(asset.url)?.file ?? loadOrFetch(asset, report).finally(() => inProgress.delete(asset.url));
  if (onProgress) listeners.push(onProgress);
  inProgress.set(asset.url, { file, listeners });
  return file;
}

async function loadOrFetch(asset: Asset, report: Progress): Promise<Blob> {
  if (offlineCopy && !offlineCopy.files.includes(asset.sha256)) {
    throw new DownloadError(t("download.notInCopy", { title: asset.title ?? asset.url }));
  }
  if (offlineCopy && !offlineCopy.isPackage) {
    const file = embeddedFile(asset);
    if (!file || !(await isIntact(file, asset))) throw new DownloadError(t("download.copyDamaged"));
    return file;
  }
  return (await readCached(asset, BASE)) ?? withRetries(asset, report);
}

async function withRetries(asset: Asset, report: Progress): Promise<Blob> {
  for (let tries = 0; ; tries++) {
    try {
      const file = await receive(asset, report);
      // Whether that worked is for the offline status to find out and say.
      if (!offlineCopy) writeCached(asset, BASE, file).catch(() => undefined);
      return file;
    } catch (error) {
      const pause = PAUSES_MILLISECONDS[tries];
      if (!pause || !navigator.onLine || !(error instanceof DownloadError && error.mayPass)) throw error;
      await new Promise((done) => setTimeout(done, pause));
    }
  }
}

async function receive(asset: Asset, report: Progress): Promise<Blob> {
  const [{ url }, stalled, parts] = [asset, new AbortController(), [] as BlobPart[]];
  let timer = 0;
  const keepWaiting = (): void => {
    clearTimeout(timer);
    timer = setTimeout(() => stalled.abort(), STALL_MILLISECONDS);
  };
  try {
    keepWaiting();
    const before = partial.get(url);
    const headers = before && { Range: `bytes=${before.size}-` };
    // The name holds the content's hash, so a cached copy never needs checking with the server.
    const cache = bypassHttpCache.has(url) || before ? "reload" : "force-cache";
    const response = await fetch(url, { signal: stalled.signal, cache, headers });
    partial.delete(url);
    if (!response.ok || !response.body) {
      bypassHttpCache.add(url);
      throw new DownloadError(
        t("download.refused", { file: url, status: response.status }),
        response.status >= 500,
      );
    }
    if (before && response.status === 206) parts.push(before);
    const reader = response.body.getReader();
    let received = new Blob(parts).size;
    for (let part = await reader.read(); !part.done; part = await reader.read()) {
      keepWaiting();
      parts.push(part.value);
      report((received += part.value.length));
    }
    const file = new Blob(parts);
    if (await isIntact(file, asset)) return file;
    bypassHttpCache.add(url);
    throw new DownloadError(t("download.damaged", { file: url }), true);
  } catch (error) {
    if (error instanceof DownloadError) throw error;
    if (parts.length > 0) partial.set(url, new Blob(parts));
    const isStalled = stalled.signal.aborted;
    throw new DownloadError(
      t(isStalled ? "download.stalled" : "download.offline", { file: url }),
      !isStalled,
    );
  } finally {
    clearTimeout(timer);
  }
}
