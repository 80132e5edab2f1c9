import { t } from "../../i18n";
import { showInfo } from "./notices";

/** Hand a file to the browser's downloads. */
export function saveFile(name: string, content: BlobPart, type = "application/octet-stream"): void {
  const anchor = document.createElement("a");
  anchor.href = URL.createObjectURL(new Blob([content], { type }));
  anchor.download = name;
  anchor.click();
  // A sandboxed frame may block the download, and gives no sign of that.
  if (origin === "null" && parent !== window) showInfo(t("embed.mayBlock"));
  setTimeout(() => URL.revokeObjectURL(anchor.href), 60_000);
}
