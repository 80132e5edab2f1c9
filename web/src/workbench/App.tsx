import { X } from "lucide-preact";
import type { JSX } from "preact";
import { engineState } from "../engine/engine";
import { t } from "../i18n";
import { DropZone } from "../pictures/DropZone";
import { PicturePanel } from "../pictures/PicturePanel";
import { RecipePanel } from "../recipe/RecipePanel";
import { Results } from "../results/Results";
import { isStudying } from "../study/state";
import { Study } from "../study/Study";
import { Button } from "../ui/controls";
import { useWindowEvent } from "../ui/hooks";
import { isUpright } from "../ui/layout";
import { Viewer } from "../viewer/Viewer";
import { EngineFailure } from "./EngineStatus";
import { Header } from "./Header";
import { dismiss, notices } from "./notices";
import { hasStarted } from "./start";
import { waitingTasks } from "./tasks";
import { redo, undo } from "./work";
import "./workbench.css";

function onShortcut(event: KeyboardEvent): void {
  const [target] = event.composedPath();
  const isTyping =
    target instanceof HTMLElement &&
    (target.isContentEditable || target.matches("textarea, [type=text], [type=search]"));
  // On a layout without Latin letters, the key's place stands in for its letter.
  const letter = /^[a-z]$/i.test(event.key)
    ? event.key.toLowerCase()
    : event.code.replace("Key", "").toLowerCase();
  if (isTyping || !(event.ctrlKey || event.metaKey) || !["z", "y"].includes(letter)) return;
  event.preventDefault();
  if (letter === "y" || event.shiftKey) redo();
  else undo();
}

export function App(): JSX.Element {
  useWindowEvent("keydown", onShortcut);
  return (
    <>
      <Header />
      <main class="workbench">
        <div class="sidebar">
          {isUpright.value && (isStudying.value ? <Study /> : <Results />)}
          <PicturePanel />
          {hasStarted.value && <RecipePanel />}
        </div>
        <Viewer />
      </main>
      <Notices />
      <DropZone />
    </>
  );
}

function Notices(): JSX.Element {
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
