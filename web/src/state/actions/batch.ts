import { signal } from "@preact/signals";
import type { NamedFile } from "./chosen-files";

/** The files that wait for the recipe. Only the browser's handles are held, not their bytes. */
export const batchFiles = signal<NamedFile[]>([]);
export const isBatchOpen = signal(false);

export function startBatch(files = batchFiles.value): void {
  [batchFiles.value, isBatchOpen.value] = [files, true];
}
