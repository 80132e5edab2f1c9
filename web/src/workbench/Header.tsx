import { useSignal } from "@preact/signals";
import { Download, Ellipsis, Info, Link, Moon, Redo2, Sun, Undo2 } from "lucide-preact";
import type { JSX } from "preact";
import { isBatchOpen } from "../batch/state";
import { t } from "../i18n";
import { Button } from "../ui/controls";
import { lazy } from "../ui/lazy";
import logo from "../ui/logo.svg";
import { About, LinkToCopy, LossWarning } from "./dialogs";
import { downloadResult } from "../saving/download";
import { linkTo } from "./link";
import { complain, inform } from "./notices";
import { scene } from "./scene";
import { isDark, toggleTheme } from "./theme";
import { canRedo, canUndo, redo, undo, work } from "./work";

const SaveDialog = lazy(async () => (await import("../saving/SaveDialog")).SaveDialog);
const BatchDialog = lazy(async () => (await import("../batch/BatchDialog")).BatchDialog);

export function Header(): JSX.Element {
  const showsSaving = useSignal(false);
  const showsAbout = useSignal(false);
  const uncopied = useSignal<string | null>(null);
  const copyLink = async (): Promise<void> => {
    const [link, step] = [linkTo(work.value), scene.value?.error?.step];
    if (step) {
      complain(t("link.hasError", { step }));
      return;
    }
    const hasFile = Object.values(work.value.pictures).some(({ type }) => type === "file");
    try {
      await navigator.clipboard.writeText(link);
      inform(t("link.copied"));
    } catch {
      uncopied.value = link;
    }
    if (hasFile) inform(t("link.withoutFile"));
  };
  return (
    <header class="app-header">
      <h1>
        <img src={logo} alt="" width="26" height="26" />
        <span>{t("app.name")}</span>
      </h1>
      <Button icon={Undo2} label={t("app.undo")} quiet disabled={!canUndo.value} onClick={undo} />
      <Button icon={Redo2} label={t("app.redo")} quiet disabled={!canRedo.value} onClick={redo} />
      <span class="spacer" />
      <Button icon={Info} label={t("about.title")} quiet onClick={() => (showsAbout.value = true)} />
      <Button
        icon={isDark.value ? Sun : Moon}
        label={t(isDark.value ? "app.light" : "app.dark")}
        quiet
        onClick={toggleTheme}
      />
      <Button icon={Link} label={t("link.copy")} showsLabel onClick={copyLink} />
      <Button
        icon={Download}
        label={t("export.download")}
        showsLabel
        primary
        onClick={() => downloadResult(null)}
      />
      <Button icon={Ellipsis} label={t("save.title")} onClick={() => (showsSaving.value = true)} />
      {showsSaving.value && <SaveDialog onClose={() => (showsSaving.value = false)} />}
      {isBatchOpen.value && <BatchDialog />}
      {showsAbout.value && <About onClose={() => (showsAbout.value = false)} />}
      {uncopied.value && <LinkToCopy link={uncopied.value} onClose={() => (uncopied.value = null)} />}
      <LossWarning />
    </header>
  );
}
