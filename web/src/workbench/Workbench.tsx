import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { allows } from "../embed/mode";
import { DropZone } from "../pictures/DropZone";
import { PicturePanel } from "../pictures/PicturePanel";
import { RecipePanel } from "../recipe/RecipePanel";
import { Results } from "../results/Results";
import { isStudying } from "../study/state";
import { Study } from "../study/Study";
import { useWindowEvent } from "../ui/hooks";
import { isUpright } from "../ui/layout";
import { Viewer } from "../viewer/Viewer";
import { hasStarted, startWorkbench } from "./start";
import { redo, undo } from "./work";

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
  return (
    <main class="workbench">
      <div class="sidebar">
        {isUpright.value && (isStudying.value ? <Study /> : <Results />)}
        {allows("picture") && <PicturePanel />}
        {hasStarted.value && (allows("params") || allows("steps")) && <RecipePanel />}
      </div>
      <Viewer />
      {allows("picture") && <DropZone />}
    </main>
  );
}
