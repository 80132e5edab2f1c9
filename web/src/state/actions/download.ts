/** Downloading a result. Python writes the file, so it holds the very pixels that it computed. */
import { signal } from "@preact/signals";
import { ask } from "../../engine/engine";
import { formatMessage, t } from "../../i18n";
import { notify } from "../page/notices";
import { saveFile } from "../page/save-file";
import { filesOf } from "../view/scene";
import { queueTask } from "../work/tasks";
import { atFullSize, work, type Work } from "../work/work";

/** A download that is held back until the user has read what its format would lose. */
export const lossyDownload = signal<{
  format: string;
  losses: string[];
  saveAnyway: () => void;
  saveExact: () => void;
} | null>(null);

export function stemOf({ pictures: { input } }: Work): string {
  if (input.type !== "file") return input.type === "sample" ? input.id : input.type;
  return input.name.replace(/\.[^.]*$/, "") + (input.frames ? `-frame-${input.frame ?? 0}` : "");
}

/** `step` is a step's id, or null for the recipe's result. */
export function downloadResult(step: string | null, suffix = "png", isWhole = true): void {
  void queueTask(
    async () => {
      const current = work.value;
      const pictures = filesOf(isWhole ? atFullSize(current) : current);
      const { file, notes } = await ask("export", { recipe: current.recipe, step, suffix }, { pictures });
      const saveAnyway = (): void => saveFile(`${stemOf(current)}-${step ?? "result"}.${suffix}`, file);
      const saveExact = (): void => downloadResult(step, "npy", isWhole);
      if (notes.length === 0) saveAnyway();
      else
        lossyDownload.value = {
          format: suffix.toUpperCase(),
          losses: notes.map(formatMessage),
          saveAnyway,
          saveExact,
        };
      const { input } = current.pictures;
      if (isWhole && input.type === "file" && input.reduction) {
        const run = (): void => downloadResult(step, suffix, false);
        notify({ tone: "info", text: t("export.whole"), action: { label: t("export.reduced"), run } });
      }
    },
    (reason) => t("export.failed", { reason }),
  );
}
