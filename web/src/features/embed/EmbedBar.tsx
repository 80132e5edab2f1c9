/** An embed's header, and what it shows until Python is started. */
import { useSignal } from "@preact/signals";
import { Download, ExternalLink, Play, RotateCcw } from "lucide-preact";
import type { JSX } from "preact";
import { sampleNamed } from "../../engine/catalogue";
import { addressOfAsset } from "../../engine/copy";
import { engineState, ensureEngineStarted } from "../../engine/engine";
import { t } from "../../i18n";
import { downloadResult } from "../../state/actions/download";
import { MOST_LINKED_BYTES, currentWorkPairs } from "../../state/actions/link";
import { hasStarted, resetToLink } from "../../state/actions/start";
import { addressOf, isWorkbenchPage, keys, type Pairs } from "../../state/page/address";
import { allows } from "../../state/page/embed";
import { Button } from "../../ui/controls";
import logo from "../../ui/logo.svg?inline";
import { LinkToCopy } from "../../widgets/sharing/LinkToCopy";
import "./embed.css";

export function EmbedBar(): JSX.Element {
  const unopened = useSignal<string | null>(null);
  const openInFull = async (): Promise<void> => {
    const given = [...keys.value].filter(([key]) => !["embed", "controls", "poster"].includes(key));
    const settings = given.filter(([key]) => key === "lang" || key === "theme");
    const pairs: Pairs =
      hasStarted.value && isWorkbenchPage.value
        ? [...settings, ...(await currentWorkPairs(MOST_LINKED_BYTES))]
        : given;
    const opened = open(addressOf(pairs), "_blank");
    if (opened) opened.opener = null;
    else unopened.value = addressOf(pairs); // a sandboxed frame may open nothing
  };
  return (
    <header class="app-header embed-bar">
      <h1>
        <img src={logo} alt="" width="20" height="20" />
        <span>{t("app.name")}</span>
      </h1>
      <span class="spacer" />
      {allows("download") && isWorkbenchPage.value && (
        <Button
          icon={Download}
          label={t("export.download")}
          caption={t("caption.download")}
          quiet
          onClick={() => downloadResult(null)}
        />
      )}
      <Button
        icon={RotateCcw}
        label={t("embed.reset")}
        caption={t("embed.reset")}
        showsLabel
        quiet
        onClick={isWorkbenchPage.value ? resetToLink : () => location.reload()}
      />
      <Button
        icon={ExternalLink}
        label={t("embed.full")}
        caption={t("embed.full")}
        showsLabel
        quiet
        onClick={openInFull}
      />
      {unopened.value && <LinkToCopy link={unopened.value} onClose={() => (unopened.value = null)} />}
    </header>
  );
}

export function Poster(): JSX.Element {
  const [poster, sample] = [keys.value.get("poster"), sampleNamed(keys.value.get("sample") ?? "")];
  const source = poster ? `data:image/webp;base64,${poster}` : sample && addressOfAsset(sample.thumbnail);
  return (
    <div class="poster">
      {source && <img src={source} alt="" />}
      {engineState.value.phase === "asleep" && (
        <Button icon={Play} label={t("embed.start")} showsLabel primary onClick={ensureEngineStarted} />
      )}
    </div>
  );
}
