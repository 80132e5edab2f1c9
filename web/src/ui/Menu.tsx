import { useSignal } from "@preact/signals";
import { Ellipsis, type LucideIcon } from "lucide-preact";
import type { ComponentChildren, JSX } from "preact";
import { t } from "../i18n";
import { Button, CloseMenu } from "./controls";
import { Dialog } from "./Dialog";
import { isHandheld } from "./layout";

interface Props {
  title: string;
  /** What the button says, if not "More". */
  caption?: string;
  icon?: LucideIcon;
  children: ComponentChildren;
}

/** Buttons that stand in a row on a desktop. On a phone they are a list of words, behind one button. */
export function Menu({ title, caption = t("menu.more"), icon = Ellipsis, children }: Props): JSX.Element {
  const isOpen = useSignal(false);
  const close = (): void => void (isOpen.value = false);
  if (!isHandheld.value) return <>{children}</>;
  return (
    <>
      <Button
        icon={icon}
        label={caption === title ? title : t("menu.of", { caption, title })}
        caption={caption}
        quiet
        onClick={() => (isOpen.value = true)}
      />
      {isOpen.value && (
        <Dialog title={title} isMenu onClose={close}>
          <CloseMenu.Provider value={close}>{children}</CloseMenu.Provider>
        </Dialog>
      )}
    </>
  );
}
