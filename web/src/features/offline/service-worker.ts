/**
 * Serves the page's own files from the cache. The page fetches and keeps Python, samples and lessons by itself,
 * in the same cache; this worker takes care of those only in an update.
 */
import type { Asset } from "../../engine/catalogue";
import { isIntact, writeCached, readCached, cacheKeyOf, openCache } from "../../engine/cache";

interface ExtendableEvent extends Event {
  waitUntil: (work: Promise<unknown>) => void;
}

/** The little that is used of a service worker's scope, whose own types cannot be loaded beside the DOM's. */
declare const self: {
  registration: ServiceWorkerRegistration;
  clients: { claim: () => Promise<void>; matchAll: (which: object) => Promise<{ url: string }[]> };
  skipWaiting: () => Promise<void>;
  oninstall: (event: ExtendableEvent) => void;
  onactivate: (event: ExtendableEvent) => void;
  onmessage: (event: ExtendableEvent & MessageEvent<"complete" | "take over">) => void;
  onfetch: (event: { request: Request; respondWith: (answer: Promise<Response>) => void }) => void;
};
/** The build puts this in front of the script. */
declare const FILES: { shell: Asset[]; data: Asset[] };

const base = self.registration.scope;

async function fetched(asset: Asset): Promise<Blob> {
  const file = await (await fetch(new URL(asset.url, base), { cache: "no-cache" })).blob();
  if (!(await isIntact(file, asset))) throw new Error(`${asset.url} is not of this version`);
  return file;
}

async function ensure(asset: Asset): Promise<void> {
  if (!(await readCached(asset, base))) await writeCached(asset, base, await fetched(asset));
}

/** A version that takes over must work offline as far as the one before did. Unchanged files are there already. */
async function install(): Promise<void> {
  const unhashed = (url: string): string => new URL(url, base).pathname.replace(/-[0-9a-f]{10}\./, ".");
  const before = new Set((await (await openCache(base)).keys()).map(({ url }) => unhashed(url)));
  const renewed = self.registration.active ? FILES.data.filter(({ url }) => before.has(unhashed(url))) : [];
  await Promise.all(FILES.shell.map(ensure));
  for (const asset of renewed) await ensure(asset);
}

/** Older versions' files go only when no other tab can be using them, and no newer version is on its way. */
async function removeOldFiles(): Promise<void> {
  const tabs = await self.clients.matchAll({ type: "window", includeUncontrolled: true });
  const { installing, waiting } = self.registration;
  if (tabs.filter(({ url }) => url.startsWith(base)).length > 1 || installing || waiting) return;
  const [store, own] = [
    await openCache(base),
    new Set([...FILES.shell, ...FILES.data].map((one) => cacheKeyOf(one, base))),
  ];
  for (const request of await store.keys()) if (!own.has(request.url)) await store.delete(request);
}

async function serve(asset: Asset, request: Request): Promise<Response> {
  const file =
    (await readCached(asset, base)) ??
    (await ensure(asset).then(
      () => readCached(asset, base),
      () => null,
    ));
  return file ? new Response(file) : fetch(request);
}

/** For a tab that is still on an older version. */
async function serveOlder(request: Request): Promise<Response> {
  return (await (await openCache(base)).match(request, { ignoreSearch: true })) ?? fetch(request);
}

self.oninstall = (event) => event.waitUntil(install());
self.onactivate = (event) => event.waitUntil(self.clients.claim());
self.onmessage = (event) => {
  const complete = async (): Promise<void> => {
    const outcomes = await Promise.allSettled(FILES.shell.map(ensure));
    event.ports[0]?.postMessage(outcomes.every(({ status }) => status === "fulfilled"));
    await removeOldFiles();
  };
  event.waitUntil(event.data === "take over" ? self.skipWaiting() : complete());
};
self.onfetch = (event) => {
  const { request } = event;
  if (request.method !== "GET" || !request.url.startsWith(base)) return;
  const path = request.url.slice(base.length).replace(/[?#].*/s, "") || "index.html";
  const asset = FILES.shell.find(({ url }) => url === path);
  if (asset) event.respondWith(serve(asset, request));
  else if (path.startsWith("assets/")) event.respondWith(serveOlder(request));
};
