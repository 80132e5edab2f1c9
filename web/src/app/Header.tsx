import { useSignal } from "@preact/signals";
import {
  BookOpen,
  Download,
  Ellipsis,
  Info,
  Languages,
  Link,
  Menu as MenuIcon,
  Moon,
  NotebookPen,
  Redo2,
  Share2,
  SlidersHorizontal,
  Sun,
  Undo2,
} from "lucide-preact";
import type { JSX } from "preact";
import { site } from "../engine/catalogue";
import { language, t, type TextKey } from "../i18n";
import { isBatchOpen } from "../state/actions/batch";
import { downloadResult } from "../state/actions/download";
import { linkTo, omittedFilesText } from "../state/actions/link";
import { hrefOf, isWorkbenchPage } from "../state/page/address";
import { chooseLanguage } from "../state/page/language";
import { showError, showInfo, notify } from "../state/page/notices";
import { isDark, toggleTheme } from "../state/page/theme";
import { faultyStep } from "../state/view/scene";
import { canRedo, canUndo, redo, undo, work } from "../state/work/work";
import { Button, LinkButton, Select } from "../ui/controls";
import { isHandheld } from "../ui/layout";
import { lazy } from "../ui/lazy";
import logo from "../ui/logo.svg?inline";
import { Menu } from "../ui/Menu";
import { LinkToCopy } from "../widgets/sharing/LinkToCopy";
import { About } from "./About";

const SaveDialog = lazy(async () => (await import("../features/save/SaveDialog")).SaveDialog);
const ShareDialog = lazy(async () => (await import("../features/share/ShareDialog")).ShareDialog);
const BatchDialog = lazy(async () => (await import("../features/batch/BatchDialog")).BatchDialog);

type Showing = "about" | "saving" | "sharing" | null;

export function Header(): JSX.Element {
  const [showing, uncopied] = [useSignal<Showing>(null), useSignal<string | null>(null)];
  const show = (dialog: Showing) => (): void => void (showing.value = dialog);
  const isWorking = isWorkbenchPage.value;
  const named = (key: TextKey): { label: string; caption: string } => ({ label: t(key), caption: t(key) });
  const saving = isWorking && <Button icon={Ellipsis} label={t("save.title")} onClick={show("saving")} />;
  const menu = (
    <Menu title={t("menu.title")} caption={t("menu.title")} icon={MenuIcon}>
      {isHandheld.value && saving}
      <LanguageChoice />
      <Button
        icon={isDark.value ? Sun : Moon}
        label={t(isDark.value ? "app.light" : "app.dark")}
        quiet
        onClick={toggleTheme}
      />
      <Button icon={Info} label={t("about.title")} quiet onClick={show("about")} />
      {isWorking && (
        <Button
          icon={Link}
          label={t("link.copy")}
          quiet
          onClick={() => copyLink((link) => (uncopied.value = link), show("sharing"))}
        />
      )}
    </Menu>
  );
  return (
    <header class="app-header">
      <h1>
        <img src={logo} alt="" width="26" height="26" />
        <span>{t("app.name")}</span>
      </h1>
      <nav aria-label={t("app.parts")}>
        {!isWorking && (
          <LinkButton
            icon={SlidersHorizontal}
            {...named("app.workbench")}
            showsLabel
            quiet
            href={hrefOf([["page", "workbench"]])}
          />
        )}
        <LinkButton
          icon={NotebookPen}
          {...named("app.homework")}
          showsLabel
          quiet
          href={hrefOf([["page", "homework"]])}
        />
        <LinkButton
          icon={BookOpen}
          {...named("app.learn")}
          showsLabel
          quiet
          href={hrefOf([["page", "lessons"]])}
        />
      </nav>
      {isWorking && (
        <>
          <Button icon={Undo2} {...named("app.undo")} quiet disabled={!canUndo.value} onClick={undo} />
          <Button icon={Redo2} {...named("app.redo")} quiet disabled={!canRedo.value} onClick={redo} />
        </>
      )}
      <span class="spacer" />
      {!isHandheld.value && menu}
      {isWorking && (
        <>
          <Button
            icon={Share2}
            {...named("share.title")}
            showsLabel
            quiet={isHandheld.value}
            onClick={show("sharing")}
          />
          <Button
            icon={Download}
            label={t("export.download")}
            caption={t("caption.download")}
            showsLabel
            primary
            onClick={() => downloadResult(null)}
          />
        </>
      )}
      {isHandheld.value ? menu : saving}
      {showing.value === "about" && <About onClose={show(null)} />}
      {isWorking && (
        <>
          {showing.value === "saving" && <SaveDialog onClose={show(null)} />}
          {showing.value === "sharing" && <ShareDialog onClose={show(null)} />}
          {isBatchOpen.value && <BatchDialog />}
          {uncopied.value && <LinkToCopy link={uncopied.value} onClose={() => (uncopied.value = null)} />}
        </>
      )}
    </header>
  );
}

function LanguageChoice(): JSX.Element {
  return (
    <span class={`button quiet language${isHandheld.value ? "" : " icon-only"}`} title={t("app.language")}>
      <Languages aria-hidden />
      <span aria-hidden>{t("app.language")}</span>
      <Select
        label={t("app.language")}
        value={language.value}
        options={Object.entries(site.languages).map(([code, { name }]) => [code, name] as const)}
        onChange={chooseLanguage}
      />
    </span>
  );
}

async function copyLink(onBlocked: (link: string) => void, share: () => void): Promise<void> {
  const [link, step, omission] = [linkTo(work.value), faultyStep.value, omittedFilesText(work.value, -1)];
  if (step) {
    showError(t("link.hasError", { step }));
    return;
  }
  try {
    await navigator.clipboard.writeText(link);
    showInfo(t("link.copied"));
  } catch {
    onBlocked(link);
  }
  if (omission)
    notify({ tone: "info", text: omission, action: { label: t("share.title"), run: share }, stays: true });
}
