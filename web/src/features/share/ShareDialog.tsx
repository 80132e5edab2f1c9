/** Handing the work on: as a link, an embed or an offline copy. */
import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { t } from "../../i18n";
import { MOST_LINKED_BYTES, omittedFilesText, currentWorkPairs } from "../../state/actions/link";
import { CONTROLS, USUAL_CONTROLS, type Control } from "../../state/page/embed";
import { faultyStep, scene } from "../../state/view/scene";
import { work } from "../../state/work/work";
import { Checkbox } from "../../ui/controls";
import { Dialog } from "../../ui/Dialog";
import { useLoaded } from "../../ui/hooks";
import { ShareForms } from "../../widgets/sharing/ShareForms";
import { SaveCopy } from "../../widgets/sharing/SaveCopy";
import { posterOf } from "./poster";

export function ShareDialog({ onClose }: { onClose: () => void }): JSX.Element {
  const [controls, withFiles] = [useSignal<Control[]>(USUAL_CONTROLS), useSignal(true)];
  const { pictures, recipe } = work.value;
  const sizes = Object.values(pictures).flatMap((source) =>
    source.type === "file" ? [source.blob.size] : [],
  );
  const isTooLarge = sizes.some((size) => size > MOST_LINKED_BYTES);
  const mostBytes = withFiles.value ? MOST_LINKED_BYTES : -1;
  const omission = omittedFilesText(work.value, mostBytes);
  const { value: pairs } = useLoaded(() => currentWorkPairs(mostBytes), [work.value, mostBytes]);
  const poster = useMemo(() => scene.value && posterOf(scene.value), [scene.value]);
  const failedStep = faultyStep.value;
  return (
    <Dialog title={t("share.title")} onClose={onClose} wide>
      {failedStep && <p class="problem">{t("link.hasError", { step: failedStep })}</p>}
      {isTooLarge && <p class="problem">{t("share.tooLarge", { limit: MOST_LINKED_BYTES / 1000 })}</p>}
      {sizes.some((size) => size <= MOST_LINKED_BYTES) && (
        <Checkbox
          label={t("share.withFile")}
          checked={withFiles.value}
          onChange={(on) => (withFiles.value = on)}
        />
      )}
      {omission && <p role="status">{omission}</p>}
      {pairs && (
        <ShareForms
          pairs={pairs}
          isPartial={omission !== null}
          embedPairs={[
            ["controls", controls.value.join()],
            ...(poster && !omission ? [["poster", poster] as [string, string]] : []),
          ]}
        >
          <fieldset class="share-controls">
            <legend>{t("share.controls")}</legend>
            {CONTROLS.map((name) => (
              <Checkbox
                key={name}
                label={t(`share.control.${name}`)}
                checked={controls.value.includes(name)}
                onChange={(on) =>
                  (controls.value = CONTROLS.filter((one) =>
                    one === name ? on : controls.value.includes(one),
                  ))
                }
              />
            ))}
          </fieldset>
        </ShareForms>
      )}
      <SaveCopy
        start={() => currentWorkPairs(Infinity)}
        needsExtras={recipe.steps.some(({ op }) => op === "python")}
      />
    </Dialog>
  );
}
