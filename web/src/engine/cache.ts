/** The site's files in the browser's cache storage, shared by the page and the service worker. It is optional. */
import type { Asset } from "./catalogue";

/** `base` is the site's folder. Another copy of Morpholab on the same host has a cache of its own. */
export const openCache = (base: string): Promise<Cache> => caches.open(`morpholab:${base}`);

/** With its hash, since index.html keeps its name from one version to the next. */
export const cacheKeyOf = ({ url, sha256 }: Asset, base: string): string =>
  new URL(`${url}?${sha256}`, base).href;

export async function isIntact(file: Blob, { size, sha256 }: Asset): Promise<boolean> {
  // Plain http has no Web Crypto; the size and the file's own checksum must do there.
  if (file.size !== size || !isSecureContext) return file.size === size;
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", await file.arrayBuffer()));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("") === sha256;
}

/** Null if the file is not there, is damaged, or storage is blocked. */
export async function readCached(asset: Asset, base: string): Promise<Blob | null> {
  try {
    const file = await (await (await openCache(base)).match(cacheKeyOf(asset, base)))?.blob();
    return file && (await isIntact(file, asset)) ? file : null;
  } catch {
    return null;
  }
}

/** Throws if storage is full or blocked. */
export async function writeCached(asset: Asset, base: string, file: Blob): Promise<void> {
  await (await openCache(base)).put(cacheKeyOf(asset, base), new Response(file));
}
