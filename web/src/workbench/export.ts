/** Downloading a result. Python writes the file, so it holds the very pixels that it computed. */
import { signal } from "@preact/signals";
import { ask } from "../engine/engine";
import { say, t } from "../i18n";
import { saveFile } from "../ui/save";
import { filesOf } from "./scene";
import { inTurn } from "./tasks";
import { work } from "./work";

const TYPES = { png: "image/png", npy: "application/octet-stream", csv: "text/csv", svg: "image/svg+xml" };

/** A download that is held back until the user has read what PNG would lose. */
export const lossyDownload = signal<{
  losses: string[];
  saveAnyway: () => void;
  saveExact: () => void;
} | null>(null);

/** `step` is a step's id, or null for the recipe's result. */
export function downloadResult(step: string | null, suffix: keyof typeof TYPES = "png"): void {
  void inTurn(
    async () => {
      const { recipe, pictures } = work.value;
      const { file, notes } = await ask(
        "export",
        { recipe, step, suffix },
        { pictures: filesOf(work.value) },
      );
      const { input } = pictures;
      const stem =
        input.type === "file"
          ? input.name.replace(/\.[^.]*$/, "")
          : input.type === "grid"
            ? "grid"
            : input.id;
      const saveAnyway = (): void => saveFile(`${stem}-${step ?? "result"}.${suffix}`, file, TYPES[suffix]);
      if (notes.length === 0) saveAnyway();
      else
        lossyDownload.value = {
          losses: notes.map(say),
          saveAnyway,
          saveExact: () => downloadResult(step, "npy"),
        };
    },
    (reason) => t("export.failed", { reason }),
  );
}
