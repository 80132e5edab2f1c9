import { useSignal } from "@preact/signals";
import { CloudCheck, CloudDownload, CloudOff } from "lucide-preact";
import type { JSX } from "preact";
import { t } from "../../i18n";
import { Button } from "../../ui/controls";
import { lazy } from "../../ui/lazy";
import { offline } from "./state";
import "./offline.css";

const OfflineDialog = lazy(async () => (await import("./OfflineDialog")).OfflineDialog);

export function OfflineStatus(): JSX.Element {
  const [isOpen, { phase }] = [useSignal(false), offline.value];
  const icon =
    phase === "ready" || phase === "copy"
      ? CloudCheck
      : phase === "working" || phase === "unknown"
        ? CloudDownload
        : CloudOff;
  return (
    <span class="offline-status">
      <Button
        icon={icon}
        label={t(`offline.${phase}`)}
        showsLabel
        quiet
        onClick={() => (isOpen.value = true)}
      />
      {isOpen.value && <OfflineDialog onClose={() => (isOpen.value = false)} />}
    </span>
  );
}
