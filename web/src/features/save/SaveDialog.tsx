/** Every way to take the result away, beyond the one-click PNG. */
import { useSignal } from "@preact/signals";
import { Download, Files } from "lucide-preact";
import type { JSX } from "preact";
import { t } from "../../i18n";
import { startBatch } from "../../state/actions/batch";
import { downloadResult } from "../../state/actions/download";
import { useAnswer } from "../../state/view/answer";
import { Button, Segmented } from "../../ui/controls";
import { Copyable } from "../../ui/Copyable";
import { Dialog } from "../../ui/Dialog";
import { FormatChoice } from "../../widgets/sharing/FormatChoice";
import { downloadFigure } from "./figure";
import "./saving.css";

const NOTATIONS = ["text", "numpy", "matlab", "latex"] as const;
type Notation = (typeof NOTATIONS)[number];

export function SaveDialog({ onClose }: { onClose: () => void }): JSX.Element {
  const suffix = useSignal("tiff");
  const closing = (then: () => void) => (): void => {
    onClose();
    then();
  };
  return (
    <Dialog title={t("save.title")} onClose={onClose}>
      <div class="save-row">
        <FormatChoice value={suffix.value} onChange={(next) => (suffix.value = next)} />
        <Button
          icon={Download}
          label={t("save.download")}
          showsLabel
          primary
          onClick={closing(() => downloadResult(null, suffix.value))}
        />
      </div>
      <h3>{t("save.asText")}</h3>
      <AsText />
      <h3>{t("save.figure")}</h3>
      <div class="save-row">
        <p>{t("save.figureHint")}</p>
        <Button label={t("save.figurePng")} onClick={closing(() => downloadFigure("png"))} />
        <Button label={t("save.figureSvg")} onClick={closing(() => downloadFigure("svg"))} />
      </div>
      <h3>{t("batch.title")}</h3>
      <div class="save-row">
        <p>{t("save.batchHint")}</p>
        <Button icon={Files} label={t("save.batch")} showsLabel onClick={closing(startBatch)} />
      </div>
    </Dialog>
  );
}

function AsText(): JSX.Element {
  const notation = useSignal<Notation>("text");
  const { value, error, isWaiting } = useAnswer("export_text", { notation: notation.value });
  if (error) return <small>{error}</small>;
  return (
    <>
      <Segmented
        label={t("save.notation")}
        value={notation.value}
        options={NOTATIONS.map((name) => [name, t(`save.notation.${name}`)] as const)}
        onChange={(next) => (notation.value = next)}
      />
      <Copyable label={t("save.matrix")} text={isWaiting ? "" : (value ?? "")} rows={5} />
    </>
  );
}
