/** Whether Python is loading, working or in trouble, with the button that fits. */
import { Square } from "lucide-preact";
import type { JSX } from "preact";
import { engineBusy, engineProgress, engineState, startEngine, stopEngine } from "../../engine/engine";
import { libraryDownload } from "../../engine/runtime";
import { sandboxBusy } from "../../engine/sandbox";
import { t } from "../../i18n";
import { Button } from "../../ui/controls";
import { useDelayedFlag } from "../../ui/hooks";
import "./engine-status.css";

const megabytes = (bytes: number): string => (bytes / 1e6).toFixed(1);

export function EngineStatus(): JSX.Element {
  const state = engineState.value;
  const isSlow = useDelayedFlag(engineBusy.value || sandboxBusy.value);

  if (state.phase === "loading") {
    const text =
      state.stage === "download"
        ? t("engine.downloading", {
            title: "Python",
            done: megabytes(state.done),
            total: megabytes(state.total),
          })
        : t("engine.starting", { done: state.done + 1, total: state.total });
    return <Progress text={text} label={t("engine.progress", { title: "Python" })} {...state} />;
  }
  if (libraryDownload.value) {
    const { title, done, total } = libraryDownload.value;
    const text = t("engine.downloading", { title, done: megabytes(done), total: megabytes(total) });
    return <Progress label={t("engine.progress", { title })} {...{ text, done, total }} />;
  }
  if (isSlow) {
    return (
      <span class="engine-status">
        <span>{engineProgress.value ?? t("engine.working")}</span>
        <Button icon={Square} label={t("engine.stop")} showsLabel onClick={stopEngine} />
      </span>
    );
  }
  return (
    <span class="engine-status" data-phase={state.phase}>
      {t(`engine.${state.phase}`)}
    </span>
  );
}

function Progress(props: { text: string; label: string; done: number; total: number }): JSX.Element {
  return (
    <span class="engine-status">
      <span>{props.text}</span>
      <progress value={props.done} max={props.total} aria-label={props.label} />
    </span>
  );
}

export function EngineFailure(): JSX.Element | null {
  const state = engineState.value;
  if (state.phase !== "failed") return null;
  return (
    <div class="notice" data-tone="error" role="alert">
      <p>{state.reason}</p>
      <Button label={t("engine.retry")} primary onClick={startEngine} />
    </div>
  );
}
