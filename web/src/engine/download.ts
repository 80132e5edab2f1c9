/** Fetching the site's own files, with progress and with every way of failing put into words. */
import { t } from "../i18n";
import type { Asset } from "./catalogue";

const STALL_MILLISECONDS = 20_000;

export class DownloadError extends Error {}

export async function download(asset: Asset, onProgress?: (bytes: number) => void): Promise<Blob> {
  const file = new Blob(await receive(asset, onProgress));
  if (file.size !== asset.size || !(await hasHash(file, asset.sha256))) {
    suspect.add(asset.url);
    throw new DownloadError(t("download.damaged", { file: asset.url }));
  }
  return file;
}

/** Files that came damaged, which the next try must not take from the browser's cache. */
const suspect = new Set<string>();

async function receive({ url }: Asset, onProgress?: (bytes: number) => void): Promise<BlobPart[]> {
  const stalled = new AbortController();
  let timer = 0;
  const keepWaiting = (): void => {
    clearTimeout(timer);
    timer = setTimeout(() => stalled.abort(), STALL_MILLISECONDS);
  };
  try {
    keepWaiting();
    // The name holds the content's hash, so a cached copy never needs checking with the server.
    const cache = suspect.has(url) ? "reload" : "force-cache";
    const response = await fetch(url, { signal: stalled.signal, cache });
    if (!response.ok || !response.body) {
      suspect.add(url);
      throw new DownloadError(t("download.refused", { file: url, status: response.status }));
    }
    const reader = response.body.getReader();
    const parts: BlobPart[] = [];
    let received = 0;
    for (let part = await reader.read(); !part.done; part = await reader.read()) {
      keepWaiting();
      parts.push(part.value);
      received += part.value.length;
      onProgress?.(received);
    }
    return parts;
  } catch (error) {
    if (error instanceof DownloadError) throw error;
    throw new DownloadError(
      t(stalled.signal.aborted ? "download.stalled" : "download.offline", { file: url }),
    );
  } finally {
    clearTimeout(timer);
  }
}

async function hasHash(file: Blob, expected: string): Promise<boolean> {
  // Plain http has no Web Crypto; the size and the file's own checksum must do there.
  if (!isSecureContext) return true;
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", await file.arrayBuffer()));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("") === expected;
}
