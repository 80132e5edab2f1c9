import { ArrowDownToLine, ArrowLeftRight, Pin } from "lucide-preact";
import type { JSX } from "preact";
import { t } from "../../i18n";
import { downloadResult } from "../../state/actions/download";
import { allows } from "../../state/page/embed";
import { resultOverride } from "../../state/view/overlay";
import { pinnedToResult, scene, selectedStep } from "../../state/view/scene";
import { latestBefore } from "../../state/work/edits";
import { editRecipe, recipe } from "../../state/work/work";
import { Button } from "../../ui/controls";

/** The buttons for the picture that is shown as the result. */
export function ResultTools(): JSX.Element {
  const { shown = null, layers } = scene.value ?? {};
  const isBinary = (resultOverride.value?.layer ?? layers?.after)?.kind === "binary";
  const last = latestBefore(recipe.value, recipe.value.steps.length);
  const swap = (): void =>
    editRecipe((old) => ({ ...old, objects: old.objects === "dark" ? "light" : "dark" }));
  return (
    <>
      {selectedStep.value !== null && selectedStep.value !== last && (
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
