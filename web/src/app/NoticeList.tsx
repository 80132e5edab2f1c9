import { X } from "lucide-preact";
import type { JSX } from "preact";
import { engineState } from "../engine/engine";
import { t } from "../i18n";
import { dismiss, notices } from "../state/page/notices";
import { waitingTasks } from "../state/work/tasks";
import { Button } from "../ui/controls";
import { EngineFailure } from "../widgets/status/EngineStatus";

export function Notices(): JSX.Element {
  return (
    <div class="notices" role="log" aria-label={t("notice.title")}>
      <EngineFailure />
      {waitingTasks.value > 0 && engineState.value.phase === "loading" && (
        <div class="notice" data-tone="waiting">
          <p>{t("notice.waiting")}</p>
        </div>
      )}
      {notices.value.map((notice) => (
        <div
          key={notice.text}
          class="notice"
          data-tone={notice.tone}
          role={notice.tone === "error" ? "alert" : undefined}
        >
          <p>{notice.text}</p>
          {notice.action && (
            <Button
              label={notice.action.label}
              onClick={() => {
                dismiss(notice);
                notice.action?.run();
              }}
            />
          )}
          <Button icon={X} label={t("notice.dismiss")} quiet onClick={() => dismiss(notice)} />
        </div>
      ))}
    </div>
  );
}
