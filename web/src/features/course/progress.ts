/** What the student has solved. It is kept in this browser or, in a course package, by the course platform. */
import { signal } from "@preact/signals";
import { copy } from "../../engine/copy";
import { t } from "../../i18n";
import { complain, inform } from "../../state/page/notices";
import { saveFile } from "../../state/page/save-file";
import { recall, remember } from "../../ui/settings";

/** `open` is the seed of a question that has been tried and is not yet solved. */
export type Progress = Partial<Record<string, { tries: number; solved: number; open?: number }>>;

const FORMAT = 1;

export const written = (exercises: Progress): string => JSON.stringify({ format: FORMAT, exercises });

/** Null if the text holds no progress of this format. */
export function read(text: string | null): Progress | null {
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

const isLocal = !copy?.isPackage;
const stored = (): Progress => (isLocal ? read(recall("progress")) : null) ?? {};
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

function keep(next: Progress): void {
  progress.value = next;
  const isOthers = recall("progress") !== null && !read(recall("progress")); // a later version's
  if (isLocal && (isOthers || !remember("progress", written(next)))) complain(t("progress.unkept"));
}

export function record(id: string, seed: number, isRight: boolean): void {
  const all = merged(stored(), progress.value);
  const { tries = 0, solved = 0 } = all[id] ?? {};
  keep({
    ...all,
    [id]: { tries: tries + 1, solved: solved + Number(isRight), ...(!isRight && { open: seed }) },
  });
}

export const solvedOf = (ids: string[]): number => ids.filter((id) => progress.value[id]?.solved).length;

export const exportProgress = (): void =>
  saveFile("morpholab-progress.json", written(progress.value), "application/json");

export async function importProgress(file: File): Promise<void> {
  const found = read(await file.text());
  if (!found) {
    complain(t("progress.bad"));
    return;
  }
  inform(t("progress.merged"));
  keep(merged(merged(stored(), progress.value), found));
}
