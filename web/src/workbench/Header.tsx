import { useSignal } from "@preact/signals";
import {
  BookOpen,
  Download,
  Ellipsis,
  Info,
  Languages,
  Link,
  Moon,
  Redo2,
  Share2,
  SlidersHorizontal,
  Sun,
  Undo2,
} from "lucide-preact";
import type { JSX } from "preact";
import { isBatchOpen } from "../batch/state";
import { site } from "../engine/catalogue";
import { language, t } from "../i18n";
import { Button, LinkButton, Select } from "../ui/controls";
import { lazy } from "../ui/lazy";
import logo from "../ui/logo.svg?inline";
import { About, LinkToCopy, LossWarning } from "./dialogs";
import { downloadResult } from "../saving/download";
import { hrefOf, isCoursePage } from "./address";
import { chooseLanguage } from "./language";
import { linkTo } from "./link";
import { complain, inform } from "./notices";
import { faultyStep } from "./scene";
import { isDark, toggleTheme } from "./theme";
import { canRedo, canUndo, redo, undo, work } from "./work";

const SaveDialog = lazy(async () => (await import("../saving/SaveDialog")).SaveDialog);
const ShareDialog = lazy(async () => (await import("../sharing/ShareDialog")).ShareDialog);
const BatchDialog = lazy(async () => (await import("../batch/BatchDialog")).BatchDialog);

export function Header(): JSX.Element {
  const [showsAbout, isWorking] = [useSignal(false), !isCoursePage.value];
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
            label={t("app.workbench")}
            showsLabel
            quiet
            href={hrefOf([["page", "workbench"]])}
          />
        )}
        <LinkButton
          icon={BookOpen}
          label={t("app.learn")}
          showsLabel
          quiet
          href={hrefOf([["page", "lessons"]])}
        />
      </nav>
      {isWorking && (
        <Button icon={Undo2} label={t("app.undo")} quiet disabled={!canUndo.value} onClick={undo} />
      )}
      {isWorking && (
        <Button icon={Redo2} label={t("app.redo")} quiet disabled={!canRedo.value} onClick={redo} />
      )}
      <span class="spacer" />
      <span class="button quiet icon-only language" title={t("app.language")}>
        <Languages aria-hidden />
        <Select
          label={t("app.language")}
          value={language.value}
          options={Object.entries(site.languages).map(([code, { name }]) => [code, name] as const)}
          onChange={chooseLanguage}
        />
      </span>
      <Button
        icon={isDark.value ? Sun : Moon}
        label={t(isDark.value ? "app.light" : "app.dark")}
        quiet
        onClick={toggleTheme}
      />
      <Button icon={Info} label={t("about.title")} quiet onClick={() => (showsAbout.value = true)} />
      {isWorking && <Handing />}
      {showsAbout.value && <About onClose={() => (showsAbout.value = false)} />}
    </header>
  );
}

/** The ways to take the work away. */
function Handing(): JSX.Element {
  const [showsSaving, showsSharing] = [useSignal(false), useSignal(false)];
  const uncopied = useSignal<string | null>(null);
  const copyLink = async (): Promise<void> => {
    const [link, step] = [linkTo(work.value), faultyStep.value];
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
    <>
      <span class="wide-only">
        <Button icon={Link} label={t("link.copy")} quiet onClick={copyLink} />
      </span>
      <Button icon={Share2} label={t("share.title")} showsLabel onClick={() => (showsSharing.value = true)} />
      <Button
        icon={Download}
        label={t("export.download")}
        showsLabel
        primary
        onClick={() => downloadResult(null)}
      />
      <Button icon={Ellipsis} label={t("save.title")} onClick={() => (showsSaving.value = true)} />
      {showsSaving.value && <SaveDialog onClose={() => (showsSaving.value = false)} />}
      {showsSharing.value && <ShareDialog onClose={() => (showsSharing.value = false)} />}
      {isBatchOpen.value && <BatchDialog />}
      {uncopied.value && <LinkToCopy link={uncopied.value} onClose={() => (uncopied.value = null)} />}
      <LossWarning />
    </>
  );
}
