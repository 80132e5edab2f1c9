/** The header's small dialogs. */
import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { site } from "../engine/catalogue";
import { addressOfAsset } from "../engine/copy";
import { ask } from "../engine/engine";
import { t } from "../i18n";
import { Button } from "../ui/controls";
import { Dialog } from "../ui/Dialog";
import { lossyDownload } from "../saving/download";

const CONVENTIONS = ["positions", "element", "border", "numbers", "objects"] as const;

export function About({ onClose }: { onClose: () => void }): JSX.Element {
  const engine = useSignal("");
  useEffect(() => {
    ask("about", {})
      .then(({ kernels, ...versions }) => (engine.value = t(`about.engine.${kernels}`, versions)))
      .catch(console.warn);
  }, []);
  return (
    <Dialog title={t("about.title")} onClose={onClose}>
      <p>{t("about.intro")}</p>
      <small>{t("about.translations")}</small>
      <h3>{t("about.conventions")}</h3>
      <ul class="prose-list">
        {CONVENTIONS.map((name) => (
          <li key={name}>{t(`about.convention.${name}`)}</li>
        ))}
      </ul>
      <h3>{t("about.keys")}</h3>
      <p>{t("about.keysText")}</p>
      <small>
        {t("about.version", { version: site.version })} {engine}{" "}
        <a href={addressOfAsset(site.licences, "text/plain;charset=utf-8")} target="_blank">
          {t("about.licences")}
        </a>
      </small>
    </Dialog>
  );
}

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
