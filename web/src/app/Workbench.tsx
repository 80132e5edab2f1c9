import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { Poster } from "../features/embed/EmbedBar";
import { ExplainPanel } from "../features/explain/ExplainPanel";
import { OfflineStatus } from "../features/offline/OfflineStatus";
import { DropZone } from "../features/pictures/DropZone";
import { PicturePanel } from "../features/pictures/PicturePanel";
import { RecipePanel } from "../features/recipe/RecipePanel";
import { Results } from "../features/results/Results";
import { Viewer } from "../features/viewer/Viewer";
import { hasStarted, startWorkbench } from "../state/actions/start";
import { allows, isEmbed } from "../state/page/embed";
import { isExplaining } from "../state/view/explanation";
import { redo, undo } from "../state/work/work";
import { useWindowEvent } from "../ui/hooks";
import { isPortrait } from "../ui/layout";
import { lazy } from "../ui/lazy";

const ExportDialog = lazy(async () => (await import("../features/code/ExportDialog")).ExportDialog);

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

export function Workbench(): JSX.Element {
  useMemo(startWorkbench, []);
  useWindowEvent("keydown", onShortcut);
  const isExporting = useSignal(false);
  const panel = isExplaining.value ? <ExplainPanel /> : <Results />;
  return (
    <main class="workbench">
      <div class="sidebar">
        {isPortrait.value && panel}
        {allows("picture") && <PicturePanel />}
        {hasStarted.value && (allows("params") || allows("steps")) && (
          <RecipePanel onExport={() => (isExporting.value = true)} />
        )}
      </div>
      <Viewer
        placeholder={isEmbed && <Poster />}
        panel={!isPortrait.value && panel}
        status={!isEmbed && <OfflineStatus />}
      />
      {isExporting.value && <ExportDialog onClose={() => (isExporting.value = false)} />}
      {allows("picture") && <DropZone />}
    </main>
  );
}
