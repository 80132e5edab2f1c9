import { signal } from "@preact/signals";

const query = matchMedia("(max-width: 56rem) and (orientation: portrait)");

/** Whether workbench.css has put the viewer above the controls, where it has no room for a table. */
export const isUpright = signal(query.matches);
query.addEventListener("change", () => (isUpright.value = query.matches));
