/** Switching, moving and removing a step. */
import { batch } from "@preact/signals";
import { ArrowDown, ArrowUp, Trash2 } from "lucide-preact";
import type { JSX } from "preact";
import type { Step } from "../../engine/protocol";
import { t } from "../../i18n";
import { changed, moved, removed } from "../../state/work/edits";
import { titleOf } from "../../state/work/labels";
import { editRecipe, recipe } from "../../state/work/work";
import { Button } from "../../ui/controls";
import { isHandheld } from "../../ui/layout";
import { Menu } from "../../ui/Menu";
import { stepToFocus } from "./focus";

export function StepTools({ step, index }: { step: Step; index: number }): JSX.Element {
  const [{ steps }, isOn] = [recipe.value, step.enabled !== false];
  const moveBy = (places: number) => (): void =>
    batch(() => {
      editRecipe((current) => moved(current, index, index + places));
      stepToFocus.value = step.id;
    });
  return (
    <>
      <label class={isHandheld.value ? "step-switch captioned" : "step-switch"} title={t("step.enabled")}>
        <input
          type="checkbox"
          role="switch"
          aria-label={t("step.enabled")}
          checked={isOn}
          onChange={() =>
            editRecipe((current) => changed(current, step.id, { enabled: isOn ? false : undefined }))
          }
        />
        {isHandheld.value && <span aria-hidden>{t("caption.use")}</span>}
      </label>
      <Menu title={titleOf(recipe.value, step.id)}>
        {isHandheld.value && (
          <>
            <Button icon={ArrowUp} label={t("step.up")} disabled={index === 0} onClick={moveBy(-1)} />
            <Button
              icon={ArrowDown}
              label={t("step.down")}
              disabled={index === steps.length - 1}
              onClick={moveBy(1)}
            />
          </>
        )}
        <Button
          icon={Trash2}
          label={t("step.remove")}
          quiet
          onClick={() => editRecipe((current) => removed(current, step.id))}
        />
      </Menu>
    </>
  );
}
