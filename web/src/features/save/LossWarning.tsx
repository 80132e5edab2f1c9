import type { JSX } from "preact";
import { t } from "../../i18n";
import { lossyDownload } from "../../state/actions/download";
import { Button } from "../../ui/controls";
import { Dialog } from "../../ui/Dialog";

export function LossWarning(): JSX.Element | null {
  const held = lossyDownload.value;
  if (!held) return null;
  const close = (then?: () => void): void => {
    lossyDownload.value = null;
    then?.();
  };
  return (
    <Dialog title={t("export.lossTitle", { format: held.format })} onClose={() => close()}>
      <ul class="prose-list">
        {held.losses.map((loss) => (
          <li key={loss}>{loss}</li>
        ))}
      </ul>
      <div class="dialog-actions">
        <Button label={t("export.anyway", { format: held.format })} onClick={() => close(held.saveAnyway)} />
        <Button label={t("export.exact")} primary onClick={() => close(held.saveExact)} />
      </div>
    </Dialog>
  );
}
