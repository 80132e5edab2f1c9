import { signal, type ReadonlySignal } from "@preact/signals";

function matching(condition: string): ReadonlySignal<boolean> {
  const query = matchMedia(condition);
  const matches = signal(query.matches);
  query.addEventListener("change", () => (matches.value = query.matches));
  return matches;
}

/** Whether workbench.css has put the viewer above the controls, where it has no room for a table. */
export const isPortrait = matching("(max-width: 56rem) and (orientation: portrait)");

/** A touch screen, or one as narrow as a phone's. There are no tooltips, so every control shows its name. */
export const isHandheld = matching("(pointer: coarse), (max-width: 34rem)");
