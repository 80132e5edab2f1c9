import type { JSX } from "preact";
import { t } from "../../i18n";
import { Dialog } from "../../ui/Dialog";

/** For where the clipboard is blocked. */
export function LinkToCopy({ link, onClose }: { link: string; onClose: () => void }): JSX.Element {
  return (
    <Dialog title={t("link.copy")} onClose={onClose}>
      <p>{t("link.byHand")}</p>
      <input
        type="text"
        dir="ltr"
        readOnly
        autofocus
        aria-label={t("link.label")}
        value={link}
        onFocus={(event) => event.currentTarget.select()}
      />
    </Dialog>
  );
}
