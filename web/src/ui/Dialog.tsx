import { X } from "lucide-preact";
import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { t } from "../i18n";
import { Button } from "./controls";
import "./dialog.css";

interface Props {
  title: string;
  wide?: boolean;
  /** A list of buttons, at the foot of the screen. */
  isMenu?: boolean;
  onClose: () => unknown;
  children: ComponentChildren;
}

/** Modal for as long as it is rendered. */
export function Dialog({ title, wide, isMenu, onClose, children }: Props): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  const isPressedOutside = useRef(false);
  useLayoutEffect(() => {
    const shown = dialog.current;
    shown?.showModal();
    return () => shown?.close(); // which gives the focus back
  }, []);
  return (
    <dialog
      ref={dialog}
      class={wide ? "wide" : isMenu ? "menu" : undefined}
      aria-label={title}
      onClose={onClose}
      onPointerDown={(event) => (isPressedOutside.current = event.target === dialog.current)}
      // Not at the press, or the same tap would go on to whatever lies beneath.
      onClick={(event) => isPressedOutside.current && event.target === dialog.current && onClose()}
    >
      <header>
        <h2>{title}</h2>
        <Button icon={X} label={t("dialog.close")} quiet onClick={onClose} />
      </header>
      <div class="dialog-body">{children}</div>
    </dialog>
  );
}
