import type { JSX } from "preact";
import { t } from "../../i18n";
import { currentWorkPairs } from "../../state/actions/link";
import { Button } from "../../ui/controls";
import { Dialog } from "../../ui/Dialog";
import { SaveCopy } from "../../widgets/sharing/SaveCopy";
import { installation, offline, prepareOffline } from "./state";

export function OfflineDialog({ onClose }: { onClose: () => void }): JSX.Element {
  const [state, offer] = [offline.value, installation.value];
  return (
    <Dialog title={t("offline.unknown")} onClose={onClose}>
      <p role="status">
        <strong>{t(`offline.${state.phase}`)}.</strong>{" "}
        {state.phase === "partial"
          ? `${t("offline.missing", { titles: state.missing.join(", ") })} ${state.reason}`
          : t(`offline.about.${state.phase}`)}
      </p>
      {state.phase === "working" && (
        <progress value={state.done} max={state.total} aria-label={t("offline.working")} />
      )}
      <div class="dialog-actions">
        {offer && <Button label={t("offline.install")} onClick={() => offer.prompt()} />}
        {["partial", "unknown"].includes(state.phase) && (
          <Button label={t("offline.fetch")} primary onClick={() => prepareOffline(true)} />
        )}
      </div>
      <SaveCopy start={() => currentWorkPairs(Infinity)} />
    </Dialog>
  );
}
