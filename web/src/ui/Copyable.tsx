import { useSignal } from "@preact/signals";
import { Copy } from "lucide-preact";
import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { t } from "../i18n";
import { Button } from "./controls";

/** Text with a Copy button. Where the clipboard is blocked, the button selects it. */
export function Copyable({ label, text, rows }: { label: string; text: string; rows: number }): JSX.Element {
  const box = useRef<HTMLTextAreaElement>(null);
  const outcome = useSignal<{ text: string; isCopied: boolean } | null>(null);
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(text);
      outcome.value = { text, isCopied: true };
    } catch {
      box.current?.focus();
      box.current?.select();
      outcome.value = { text, isCopied: false };
    }
  };
  return (
    <div class="copyable">
      <textarea ref={box} dir="ltr" wrap="off" readOnly rows={rows} aria-label={label} value={text} />
      <small role="status">
        {outcome.value?.text === text && t(outcome.value.isCopied ? "copy.done" : "copy.byHand")}
      </small>
      <Button icon={Copy} label={t("copy.button")} showsLabel disabled={!text} onClick={copy} />
    </div>
  );
}
