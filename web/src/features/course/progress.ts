/** What the student has solved. It is kept in this browser or, in a course package, by the course platform. */
import { signal } from "@preact/signals";
import { offlineCopy } from "../../engine/copy";
import { t } from "../../i18n";
import { showError, showInfo } from "../../state/page/notices";
import { saveFile } from "../../state/page/save-file";
import { readSetting, writeSetting } from "../../ui/settings";

/** `open` is the seed of a question that has been tried and is not yet solved. */
export type Progress = Partial<Record<string, { tries: number; solved: number; open?: number }>>;

const FORMAT = 1;

export const serializeProgress = (exercises: Progress): string =>
  JSON.stringify({ format: FORMAT, exercises });

/** Null if the text holds no progress of this format. */
export function parseProgress(text: string | null): Progress | null {
  try {
    const { format, exercises } = JSON.parse(text ?? "") as { format: unknown; exercises: Progress };
    const isSound = Object.values(exercises).every(
      (one) => Number.isInteger(one?.tries) && Number.isInteger(one?.solved),
    );
    return format === FORMAT && isSound ? exercises : null;
  } catch {
    return null;
  }
}

const isLocal = !offlineCopy?.isPackage;
const stored = (): Progress => (isLocal ? parseProgress(readSetting("progress")) : null) ?? {};
export const progress = signal(stored());

/** The larger counts win, so that neither another tab nor an opened file takes anything away. */
function merged(first: Progress, second: Progress): Progress {
  const all = new Map(Object.entries(first));
  for (const [id, one] of Object.entries(second)) {
    const other = all.get(id);
    if (!one) continue;
    const later = other && other.tries > one.tries ? other : one;
    all.set(id, { ...later, solved: Math.max(one.solved, other?.solved ?? 0) });
  }
  return Object.fromEntries(all);
}

function saveProgress(next: Progress): void {
  progress.value = next;
  const isOthers = readSetting("progress") !== null && !parseProgress(readSetting("progress")); // a later version's
  if (isLocal && (isOthers || !writeSetting("progress", serializeProgress(next))))
    showError(t("progress.unkept"));
}

export function recordAttempt(id: string, seed: number, isRight: boolean): void {
  const all = merged(stored(), progress.value);
  const { tries = 0, solved = 0 } = all[id] ?? {};
  saveProgress({
    ...all,
    [id]: { tries: tries + 1, solved: solved + Number(isRight), ...(!isRight && { open: seed }) },
  });
}

export const solvedOf = (ids: string[]): number => ids.filter((id) => progress.value[id]?.solved).length;

export const exportProgress = (): void =>
  saveFile("morpholab-progress.json", serializeProgress(progress.value), "application/json");

export async function importProgress(file: File): Promise<void> {
  const found = parseProgress(await file.text());
  if (!found) {
    showError(t("progress.bad"));
    return;
  }
  showInfo(t("progress.merged"));
  saveProgress(merged(merged(stored(), progress.value), found));
}
