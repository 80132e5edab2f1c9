/** Light or dark: a link's choice, else the user's, else the system's. */
import { effect, signal } from "@preact/signals";
import { readSetting, writeSetting } from "../../ui/settings";
import { keys } from "./address";

const system = matchMedia("(prefers-color-scheme: dark)");
const wantsDark = (): boolean =>
  (keys.peek().get("theme") ?? readSetting("theme") ?? (system.matches ? "dark" : "light")) === "dark";
export const isDark = signal(wantsDark());

export function toggleTheme(): void {
  isDark.value = !isDark.value;
  writeSetting("theme", isDark.value ? "dark" : "light");
}

export function followTheme(): void {
  system.addEventListener("change", () => (isDark.value = wantsDark()));
  addEventListener("hashchange", () => keys.peek().has("theme") && (isDark.value = wantsDark()));
  effect(() => {
    document.documentElement.dataset.theme = isDark.value ? "dark" : "light";
  });
}
