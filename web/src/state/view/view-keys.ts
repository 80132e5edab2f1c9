/** The keys of a link that say how the work is looked at. A value that makes no sense is passed over. */
import { untouchedSample, work } from "../work/work";
import { chosenFrame, chosenPixel, tab, TABS } from "./explanation";
import { pinnedToResult, selectStep, selectedStep } from "./scene";
import { chosenBaseline, viewMode, MODES, showsHistogram, stretchesContrast } from "./settings";

export const VIEW_KEYS = ["view", "step", "tab", "pixel", "frame"] as const;

const usualMode = (): typeof viewMode.value => untouchedSample(work.value)?.composite ?? "side";

export function viewPairs(): [string, string][] {
  const values: Record<(typeof VIEW_KEYS)[number], string | null> = {
    view: viewMode.value === usualMode() ? null : viewMode.value,
    step: pinnedToResult.value ? null : selectedStep.value,
    tab: tab.value,
    pixel: tab.value && chosenPixel.value ? chosenPixel.value.join(",") : null,
    frame: tab.value && chosenFrame.value > 0 ? String(chosenFrame.value) : null,
  };
  return Object.entries(values).filter((pair): pair is [string, string] => pair[1] !== null);
}

/** What a link has no key for goes back to its default, so that it looks the same to everyone. */
export function applyView(keys: URLSearchParams): void {
  const pixel = /^(\d{1,8}),(\d{1,8})$/.exec(keys.get("pixel") ?? "");
  const frame = /^\d{1,9}$/.exec(keys.get("frame") ?? "");
  viewMode.value = MODES.find((name) => name === keys.get("view")) ?? usualMode();
  [chosenBaseline.value, showsHistogram.value, stretchesContrast.value] = ["original", false, false];
  selectStep(work.value.recipe.steps.find(({ id }) => id === keys.get("step"))?.id ?? null);
  tab.value = TABS.find((name) => name === keys.get("tab")) ?? (pixel ? "pixel" : frame ? "player" : null);
  chosenPixel.value = pixel && [Number(pixel[1]), Number(pixel[2])];
  chosenFrame.value = Number(frame?.[0] ?? 0);
}
