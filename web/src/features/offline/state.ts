/** Getting ready for offline use, saying how far that is, and offering an update. */
import { effect, signal } from "@preact/signals";
import { site } from "../../engine/catalogue";
import { offlineCopy } from "../../engine/copy";
import { BASE, download, DownloadError } from "../../engine/download";
import { engineState } from "../../engine/engine";
import { totalSize, assetGroups } from "../../engine/asset-groups";
import { writeCached, readCached } from "../../engine/cache";
import { t } from "../../i18n";
import { notify } from "../../state/page/notices";
import { isWorkSaved } from "../../state/work/storage";

export type Offline =
  | { phase: "unknown" | "ready" | "copy" | "unavailable" }
  | { phase: "working"; done: number; total: number }
  | { phase: "partial"; missing: string[]; reason: string };

export const offline = signal<Offline>({ phase: offlineCopy ? "copy" : "unknown" });
/** The browser's own offer to install the page as an app, where it makes one. */
export const installation = signal<{ prompt: () => Promise<unknown> } | null>(null);

/** Checking every file would otherwise compete with the first result. */
const HEAD_START_MILLISECONDS = 1000;

const isMetered = (): boolean => {
  const { connection } = navigator as { connection?: { saveData?: boolean; type?: string } };
  return connection?.saveData === true || connection?.type === "cellular";
};

/** `isAsked` is false in an embed, where nothing is fetched ahead until the reader says so. */
export function followOffline(isAsked: boolean): void {
  effect(() => {
    document.documentElement.dataset.offline = offline.value.phase;
  });
  addEventListener(
    "beforeinstallprompt",
    (event) => (installation.value = event as unknown as typeof installation.value),
  );
  if (offlineCopy || !isAsked) return;
  const prepare = (): void => void prepareOffline(!isMetered());
  effect(() => {
    if (engineState.value.phase === "ready" && offline.peek().phase === "unknown")
      setTimeout(prepare, HEAD_START_MILLISECONDS);
  });
  addEventListener("online", () => offline.peek().phase === "partial" && prepare());
}

/** Check every file, and fetch the missing or damaged ones if `fetches`. */
export async function prepareOffline(fetches: boolean): Promise<void> {
  if (offline.peek().phase === "working") return;
  const all = [
    ...assetGroups(),
    { title: t("offline.copier"), assets: site.portable ? [site.portable] : [] },
  ];
  const [total, missing] = [totalSize(all.flatMap(({ assets }) => assets)), new Set<string>()];
  let [done, reason] = [0, fetches ? "" : t("offline.metered")];
  const show = (more: number): unknown => (offline.value = { phase: "working", done: done + more, total });
  show(0);
  const hasPage = await completePage().catch(() => null);
  if (hasPage === null) {
    offline.value = { phase: "unavailable" };
    return;
  }
  for (const { title, assets } of all) {
    for (const asset of assets) {
      try {
        const isKept = (await readCached(asset, BASE)) !== null;
        if (!isKept && reason) missing.add(title);
        else if (!isKept) await writeCached(asset, BASE, await download(asset, show));
      } catch (error) {
        missing.add(title);
        reason = error instanceof DownloadError ? error.message : t("offline.full");
      }
      done += asset.size;
    }
  }
  if (!hasPage) missing.add(t("offline.page"));
  offline.value = missing.size > 0 ? { phase: "partial", missing: [...missing], reason } : { phase: "ready" };
}

/** Whether the service worker has all of the page's own files. Throws where there can be none. */
async function completePage(): Promise<boolean> {
  const known = await navigator.serviceWorker.getRegistration();
  const registration =
    known?.scope === BASE ? known : await navigator.serviceWorker.register("service-worker.js");
  const first = registration.active ? null : (registration.installing ?? registration.waiting);
  while (first && !["activated", "redundant"].includes(first.state)) {
    await new Promise((changed) => first.addEventListener("statechange", changed, { once: true }));
  }
  const { active } = registration;
  if (!active) return registration.unregister().then(() => false);
  watchUpdates(registration);
  const { port1, port2 } = new MessageChannel();
  active.postMessage("complete", [port2]);
  return new Promise((answer) => (port1.onmessage = ({ data }) => answer(data === true)));
}

function watchUpdates(registration: ServiceWorkerRegistration): void {
  const offer = (): void => {
    if (!registration.waiting) return;
    const run = (): void => void update(registration);
    notify({
      tone: "info",
      text: t("offline.update"),
      action: { label: t("offline.updateNow"), run },
      stays: true,
    });
  };
  const follow = (): void => registration.installing?.addEventListener("statechange", offer);
  registration.onupdatefound = follow;
  follow();
  offer();
  registration.update().catch(() => undefined); // offline, there is nothing to find
}

async function update({ waiting }: ServiceWorkerRegistration): Promise<void> {
  if (!(await isWorkSaved()) && !confirm(t("offline.updateLoses"))) return;
  if (!waiting) location.reload(); // another tab has switched already
  navigator.serviceWorker.addEventListener("controllerchange", () => location.reload());
  waiting?.postMessage("take over");
}
