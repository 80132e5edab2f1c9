/** Screenshots of figures: which matrix one is for, and what Python reads in it. */
import { signal, useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { withBrowserDecoding } from "../../engine/browser-decoding";
import { ask } from "../../engine/engine";
import type { ReadFigure } from "../../engine/protocol";
import { t } from "../../i18n";
import { Button } from "../../ui/controls";
import { Dialog } from "../../ui/Dialog";
import { useWindowEvent } from "../../ui/hooks";

/** A figure that waits for the editor of the given with that name. */
export const deliveredFigure = signal<{ name: string; file: File } | null>(null);

export const readFigure = (file: Blob): Promise<ReadFigure> =>
  withBrowserDecoding(file, (bytes) => ask("homework_figure", {}, { files: [bytes] }));

/** The picture of a paste or a drop, which is then dealt with. */
export function takeFigure(event: Event, data: DataTransfer | null): File | undefined {
  // Word and spreadsheets copy their cells as a picture too; the text is what is meant.
  if (event.defaultPrevented || /\t/.test(data?.getData("text/plain") ?? "")) return undefined;
  const file = data?.files[0];
  if (file) event.preventDefault();
  return file;
}

/** Asks about a figure that was pasted or dropped outside every matrix. */
export function StrayFigure({ names }: { names: string[] }): JSX.Element | null {
  const stray = useSignal<File | undefined>(undefined);
  useWindowEvent("paste", (event) => (stray.value = takeFigure(event, event.clipboardData)));
  useWindowEvent("drop", (event) => (stray.value = takeFigure(event, event.dataTransfer)));
  useWindowEvent(
    "dragover",
    (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault(),
  );
  const file = stray.value;
  if (!file) return null;
  const close = (): void => (stray.value = undefined);
  const deliver = (name: string): void => {
    deliveredFigure.value = { name, file };
    close();
  };
  return (
    <Dialog title={t("homework.whichGiven")} onClose={close}>
      <div class="sheet-actions">
        {names.map((name) => (
          <Button key={name} label={name} onClick={() => deliver(name)} />
        ))}
        {names.length === 0 && <p>{t("homework.noPictureGiven")}</p>}
      </div>
    </Dialog>
  );
}
