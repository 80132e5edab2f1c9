/** Reporting to a course platform by SCORM 1.2. */
import { effect } from "@preact/signals";
import { t } from "../../i18n";
import { showError } from "../../state/page/notices";
import { progress, parseProgress, solvedOf, serializeProgress } from "./progress";

interface Api {
  LMSInitialize: (empty: "") => unknown;
  LMSGetValue: (name: string) => string;
  LMSSetValue: (name: string, value: string) => unknown;
  LMSCommit: (empty: "") => unknown;
  LMSFinish: (empty: "") => unknown;
}

function findApi(start: Window | null): Api | undefined {
  for (let at = start; at; at = at.parent === at ? null : at.parent) {
    try {
      const { API } = at as { API?: Api };
      if (API) return API;
    } catch {
      // A frame of another origin; the platform may still lie further up.
    }
  }
  return undefined;
}

let isConnected = false;

/** The score is the share of `exercises` that have been solved at least once. */
export function reportScores(exercises: string[]): void {
  if (isConnected) return;
  isConnected = true;
  const api = findApi(window) ?? findApi((top?.opener ?? null) as Window | null);
  if (!api || String(api.LMSInitialize("")) !== "true") {
    showError(t("progress.noPlatform"));
    return;
  }
  progress.value = parseProgress(api.LMSGetValue("cmi.suspend_data")) ?? {};
  effect(() => {
    // Only the lesson's own exercises, of which there are few enough for the 4096 characters allowed.
    const own = Object.fromEntries(
      exercises.flatMap((id) => (progress.value[id] ? [[id, progress.value[id]]] : [])),
    );
    const solved = solvedOf(exercises);
    const values = {
      "cmi.suspend_data": serializeProgress(own),
      "cmi.core.score.min": "0",
      "cmi.core.score.max": "100",
      "cmi.core.score.raw": String(
        exercises.length > 0 ? Math.round((100 * solved) / exercises.length) : 100,
      ),
      "cmi.core.lesson_status": solved < exercises.length ? "incomplete" : "completed",
      "cmi.core.exit": "suspend",
    };
    for (const [name, value] of Object.entries(values)) api.LMSSetValue(name, value);
    if (String(api.LMSCommit("")) !== "true") showError(t("progress.noPlatform"));
  });
  addEventListener("pagehide", () => api.LMSFinish(""));
}
