/** Files dropped or pasted anywhere on the page. */
import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { t } from "../i18n";
import { openRecipe } from "../recipe/files";
import { useWindowEvent } from "../ui/hooks";
import { inform } from "../workbench/notices";
import { openFile } from "./open";

function receive(event: Event, data: DataTransfer | null): void {
  const files = Array.from(data?.files ?? []);
  if (files.length === 0) return;
  event.preventDefault();
  const recipes = files.filter(({ name }) => /\.json$/i.test(name));
  const pictures = files.filter((file) => !recipes.includes(file));
  if (recipes[0]) openRecipe(recipes[0]);
  if (pictures[0]) openFile(pictures[0]);
  if (pictures.length > 1 || recipes.length > 1) inform(t("open.onlyFirst"));
}

export function DropZone(): JSX.Element | null {
  const isOver = useSignal(false);
  useWindowEvent("paste", (event) => receive(event, event.clipboardData));
  useWindowEvent("dragover", (event) => {
    isOver.value = event.dataTransfer?.types.includes("Files") ?? false;
    if (isOver.value) event.preventDefault();
  });
  useWindowEvent("dragleave", (event) => (isOver.value &&= event.relatedTarget !== null));
  useWindowEvent("drop", (event) => {
    isOver.value = false;
    receive(event, event.dataTransfer);
  });
  return isOver.value ? <div class="drop-zone">{t("open.drop")}</div> : null;
}
