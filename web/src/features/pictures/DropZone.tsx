/** Files, folders and text that are dropped or pasted anywhere on the page. */
import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { t } from "../../i18n";
import { isBatchOpen } from "../../state/actions/batch";
import { droppedFiles } from "../../state/actions/chosen-files";
import { openFiles, openText } from "../../state/actions/open";
import { openRecipe } from "../../state/actions/recipe-files";
import { showError } from "../../state/page/notices";
import { messageOf } from "../../ui/errors";
import { useWindowEvent } from "../../ui/hooks";

function receive(event: Event, data: DataTransfer | null): void {
  if (!data || event.defaultPrevented) return;
  const text = data.getData("text/plain").trim();
  const target = event.composedPath()[0];
  const isForBox = target instanceof HTMLElement && (target.isContentEditable || "selectionStart" in target);
  // A spreadsheet copies its cells as a picture too; the numbers are what is meant.
  const isCells = /\d\t|\t\d/.test(text);
  if (data.files.length > 0 && !isCells) {
    event.preventDefault();
    droppedFiles(data).then(
      (files) => openFiles(files, isBatchOpen.value),
      (error: unknown) => showError(t("open.unreadable", { reason: messageOf(error) })),
    );
  } else if (text && event.type === "paste" && !isForBox && !document.querySelector("dialog[open]")) {
    if (/^\{\s*"/.test(text)) openRecipe(new File([text], t("open.pasted")));
    else openText(text);
  }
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
