/** Recipes to and from files. Python does the checking, as it does for the command line. */
import { batch } from "@preact/signals";
import { ask } from "../../engine/engine";
import type { Recipe } from "../../engine/protocol";
import { t } from "../../i18n";
import { saveFile } from "../page/save-file";
import { adaptRecipe, selectStep } from "../view/scene";
import { withIds } from "../work/edits";
import { queueTask } from "../work/tasks";
import { editRecipe, recipe } from "../work/work";

export const readRecipe = async (file: Blob): Promise<Recipe> =>
  withIds(await ask("read_recipe", {}, { files: [file] }));

export function openRecipe(file: File): void {
  void queueTask(
    async () => {
      const opened = await readRecipe(file);
      batch(() => {
        editRecipe(() => opened);
        selectStep(null);
        adaptRecipe();
      });
    },
    (reason) => t("open.failed", { name: file.name, reason }),
  );
}

export function saveRecipe(): void {
  void queueTask(
    async () => {
      const text = `${JSON.stringify(recipe.value, null, 2)}\n`;
      await readRecipe(new Blob([text])); // never hand out a file that would not open
      saveFile("recipe.json", text, "application/json");
    },
    (reason) => t("recipe.cannotSave", { reason }),
  );
}
