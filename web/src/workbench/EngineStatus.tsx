/** Whether Python is loading, working or in trouble, with the button that fits. */
import { useSignal } from "@preact/signals";
import { Square } from "lucide-preact";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { engineBusy, engineState, startEngine, stopEngine } from "../engine/engine";
import { t } from "../i18n";
import { Button } from "../ui/controls";

/** Work that ends sooner than this would only make the status flicker. */
const NOTICEABLE_MILLISECONDS = 400;
const megabytes = (bytes: number): string => (bytes / 1e6).toFixed(1);

export function EngineStatus(): JSX.Element {
  const [state, isBusy] = [engineState.value, engineBusy.value];
  const isSlow = useSignal(false);
  useEffect(() => {
    isSlow.value = false;
    const timer = isBusy ? setTimeout(() => (isSlow.value = true), NOTICEABLE_MILLISECONDS) : 0;
    return () => clearTimeout(timer);
  }, [isBusy]);

  if (state.phase === "loading") {
    const text =
      state.stage === "download"
        ? t("engine.downloading", { done: megabytes(state.done), total: megabytes(state.total) })
        : t("engine.starting", { done: state.done + 1, total: state.total });
    return (
      <span class="engine-status">
        {text}
        <progress value={state.done} max={state.total} aria-label={t("engine.progress")} />
      </span>
    );
  }
  if (isBusy && isSlow.value) {
    return (
      <span class="engine-status">
        {t("engine.working")}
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
