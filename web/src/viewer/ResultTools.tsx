import { ArrowDownToLine, ArrowLeftRight, Pin } from "lucide-preact";
import type { JSX } from "preact";
import { allows } from "../embed/mode";
import { t } from "../i18n";
import { latestBefore } from "../recipe/edits";
import { downloadResult } from "../saving/download";
import { exhibit } from "../study/state";
import { Button } from "../ui/controls";
import { pinnedToResult, scene, selected } from "../workbench/scene";
import { editRecipe, recipe } from "../workbench/work";

/** The buttons for the picture that is shown as the result. */
export function ResultTools(): JSX.Element {
  const { shown = null, layers } = scene.value ?? {};
  const isBinary = (exhibit.value?.layer ?? layers?.after)?.kind === "binary";
  const last = latestBefore(recipe.value, recipe.value.steps.length);
  const swap = (): void =>
    editRecipe((old) => ({ ...old, objects: old.objects === "dark" ? "light" : "dark" }));
  return (
    <>
      {selected.value !== null && selected.value !== last && (
        <Button
          icon={Pin}
          label={t("viewer.pin")}
          quiet
          pressed={pinnedToResult.value}
          onClick={() => (pinnedToResult.value = !pinnedToResult.value)}
        />
      )}
      {shown !== null && shown !== last && allows("download") && (
        <Button
          icon={ArrowDownToLine}
          label={t("viewer.downloadStep")}
          quiet
          onClick={() => downloadResult(shown)}
        />
      )}
      {isBinary && <Button icon={ArrowLeftRight} label={t("viewer.swap")} quiet onClick={swap} />}
    </>
  );
}
