/** Why Python does not start, in words that say what to do. */
import { t } from "../i18n";
import { messageOf } from "../ui/errors";
import { DownloadError } from "./download";
import { CannotStart } from "./errors";

/** The smallest WebAssembly module. */
const EMPTY_MODULE = Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0);

/** Throws, before anything is downloaded, if this browser cannot run Python. */
export function checkBrowser(): void {
  if (typeof WebAssembly === "undefined") throw new CannotStart(t("engine.noWebAssembly"));
  if (typeof DecompressionStream === "undefined") throw new CannotStart(t("engine.oldBrowser"));
  try {
    new WebAssembly.Module(EMPTY_MODULE);
  } catch {
    throw new CannotStart(t("engine.forbidden"));
  }
}

/** Python and each browser have their own words for it. */
export const isOutOfMemory = (error: unknown): boolean =>
  /MemoryError|out of memory|allocation fail|could not allocate|RangeError: (offset|Array buffer|WebAssembly)/i.test(
    String(error),
  );

export function startFailure(error: unknown): string {
  if (error instanceof CannotStart || error instanceof DownloadError) return error.message;
  if (isOutOfMemory(error)) return t("engine.noMemory");
  if (error instanceof Error && error.name === "CompileError") return t("engine.oldBrowser");
  return t("engine.cannotStart", { reason: messageOf(error).trim().split("\n").pop() ?? "" });
}
