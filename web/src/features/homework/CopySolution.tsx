/** Printing and copying the worked solution. */
import { useSignal } from "@preact/signals";
import { Copy, Printer } from "lucide-preact";
import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { t } from "../../i18n";
import { showInfo } from "../../state/page/notices";
import { Button } from "../../ui/controls";
import { Copyable } from "../../ui/Copyable";
import { Dialog } from "../../ui/Dialog";
import { asHtml, asLatex, asText, blocksOf, type Solved } from "./solution";

const WRITERS = { latex: asLatex, word: asHtml, text: asText };
type Format = keyof typeof WRITERS;

export function CopySolution({ solved }: { solved: Solved }): JSX.Element {
  const blocked = useSignal<{ format: Format; text: string } | null>(null);
  const copy = async (format: Format): Promise<void> => {
    const blocks = blocksOf(solved);
    const text = WRITERS[format](blocks);
    try {
      if (format === "word") {
        const parts = Object.entries({ "text/html": text, "text/plain": asText(blocks) });
        const blobs = parts.map(([type, part]) => [type, new Blob([part], { type })] as const);
        await navigator.clipboard.write([new ClipboardItem(Object.fromEntries(blobs))]);
      } else await navigator.clipboard.writeText(text);
      showInfo(t("copy.done"));
    } catch {
      blocked.value = { format, text };
    }
  };
  const title = blocked.value && t(`homework.copy.${blocked.value.format}`);
  return (
    <>
      <Button icon={Printer} label={t("teacher.print")} showsLabel onClick={() => print()} />
      {(Object.keys(WRITERS) as Format[]).map((format) => (
        <Button
          key={format}
          icon={Copy}
          label={t(`homework.copy.${format}`)}
          showsLabel
          onClick={() => copy(format)}
        />
      ))}
      {blocked.value && title && (
        <Dialog title={title} wide onClose={() => (blocked.value = null)}>
          <p>{t("homework.copyByHand")}</p>
          {blocked.value.format === "word" ? (
            <SelectedTables html={blocked.value.text} />
          ) : (
            <Copyable label={title} text={blocked.value.text} rows={14} />
          )}
        </Dialog>
      )}
    </>
  );
}

/** `html` comes from `asHtml`, which escapes every text. */
function SelectedTables({ html }: { html: string }): JSX.Element {
  const box = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (!box.current) return;
    box.current.replaceChildren(...new DOMParser().parseFromString(html, "text/html").body.childNodes);
    getSelection()?.selectAllChildren(box.current);
  }, [html]);
  return <div ref={box} class="selected-tables" />;
}
