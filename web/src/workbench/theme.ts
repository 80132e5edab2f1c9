/** Light or dark: the system's choice until the user makes one. */
import { effect, signal } from "@preact/signals";

const KEY = "morpholab.theme";
const system = matchMedia("(prefers-color-scheme: dark)");

function stored(): string | null {
  try {
    return localStorage.getItem(KEY);
  } catch {
    return null;
  }
}

const wantsDark = (): boolean => (stored() ?? (system.matches ? "dark" : "light")) === "dark";
export const isDark = signal(wantsDark());

export function toggleTheme(): void {
  isDark.value = !isDark.value;
  try {
    localStorage.setItem(KEY, isDark.value ? "dark" : "light");
  } catch {
    // Without storage the choice lasts for this visit.
  }
}

export function followTheme(): void {
  system.addEventListener("change", () => (isDark.value = wantsDark()));
  effect(() => {
    document.documentElement.dataset.theme = isDark.value ? "dark" : "light";
  });
}
