import { useSignal } from "@preact/signals";
import { FileDown, Package } from "lucide-preact";
import type { JSX } from "preact";
import { site } from "../../engine/catalogue";
import { totalSize } from "../../engine/asset-groups";
import { t } from "../../i18n";
import type { Pairs } from "../../state/page/address";
import { saveFile } from "../../state/page/save-file";
import { Button, Checkbox } from "../../ui/controls";
import { messageOf } from "../../ui/errors";
import { scormPackage, singleFile } from "./copies";

interface Props {
  /** What the copy opens on. */
  start: () => Promise<Pairs>;
  /** Of a lesson, which can also be a course package. */
  title?: string;
  needsExtras?: boolean;
}

export function SaveCopy({ start, title, needsExtras = false }: Props): JSX.Element {
  const [withExtras, status, isBusy] = [useSignal(needsExtras), useSignal(""), useSignal(false)];
  const saving = (name: string, make: (pairs: Pairs) => Promise<Blob>) => async (): Promise<void> => {
    [status.value, isBusy.value] = [t("engine.working"), true];
    try {
      const file = await make(await start());
      saveFile(name, file, file.type);
      status.value = t("copy.saved", { name, megabytes: (file.size / 1e6).toFixed(1) });
    } catch (error) {
      status.value = messageOf(error);
    }
    isBusy.value = false;
  };
  const megabytes = Math.round((1.25 * totalSize(Object.values(site.runtime.extras))) / 1e6);
  return (
    <>
      <h3>{t("copy.title")}</h3>
      <p>{t(title ? "copy.aboutLesson" : "copy.about")}</p>
      <Checkbox
        label={t("copy.extras", { megabytes })}
        checked={withExtras.value}
        onChange={(on) => (withExtras.value = on)}
      />
      <small>{t("copy.extrasHint")}</small>
      <div class="dialog-actions">
        <small role="status">{status.value}</small>
        {title && (
          <Button
            icon={Package}
            label={t("copy.scorm")}
            showsLabel
            disabled={isBusy.value}
            onClick={saving("morpholab-scorm.zip", (pairs) => scormPackage(pairs, withExtras.value, title))}
          />
        )}
        <Button
          icon={FileDown}
          label={t("copy.save")}
          showsLabel
          disabled={isBusy.value}
          onClick={saving("morpholab.html", (pairs) => singleFile(pairs, withExtras.value))}
        />
      </div>
    </>
  );
}
