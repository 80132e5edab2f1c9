import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { site } from "../engine/catalogue";
import { addressOfAsset } from "../engine/copy";
import { ask } from "../engine/engine";
import { t } from "../i18n";
import { Dialog } from "../ui/Dialog";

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
