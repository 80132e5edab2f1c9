/** The recipe as Python: to read, to take away, and to run here as a check. */
import { useSignal } from "@preact/signals";
import { Download, ShieldCheck } from "lucide-preact";
import type { JSX } from "preact";
import { ask, stopEngine } from "../../engine/engine";
import { Stopped } from "../../engine/errors";
import { askSandbox } from "../../engine/sandbox";
import { formatCount, formatMessage, t } from "../../i18n";
import { saveFile } from "../../state/page/save-file";
import { useAnswer } from "../../state/view/answer";
import { filesOf } from "../../state/view/scene";
import { titleOf } from "../../state/work/labels";
import { work } from "../../state/work/work";
import { Button, Segmented } from "../../ui/controls";
import { Copyable } from "../../ui/Copyable";
import { Dialog } from "../../ui/Dialog";
import { messageOf } from "../../ui/errors";
import "../../widgets/code/code.css";

const LIBRARIES = ["morpholab", "scikit-image"] as const;
type Library = (typeof LIBRARIES)[number];

async function check(): Promise<string> {
  const [{ recipe }, pictures] = [work.value, filesOf(work.value)];
  const { files, ...script } = await ask("prepare_check", { recipe }, { pictures });
  const result = await askSandbox(
    "sandbox_script",
    script,
    files.map((file) => new Blob([file])),
  );
  const { count, total, pixels } = await ask(
    "finish_check",
    { recipe },
    { pictures, files: [new Blob([result])] },
  );
  const places = pixels.map((pixel) => `(${pixel.join(", ")})`).join(" ");
  return t(count ? "code.differs" : "code.same", {
    count: formatCount(count),
    total: formatCount(total),
    pixels: places,
  });
}

export function ExportDialog({ onClose }: { onClose: () => void }): JSX.Element {
  const library = useSignal<Library>("morpholab");
  const [status, isChecking] = [useSignal(""), useSignal(false)];
  const { value, error, isWaiting } = useAnswer("export_python", { library: library.value, notebook: false });
  const [{ recipe }, pictures, text] = [
    work.value,
    filesOf(work.value),
    isWaiting ? "" : (value?.text ?? ""),
  ];
  const attempt = (task: () => Promise<unknown>) => (): Promise<unknown> =>
    task().catch((failure: unknown) => (status.value = failure instanceof Stopped ? "" : messageOf(failure)));
  const runCheck = async (): Promise<void> => {
    [library.value, status.value, isChecking.value] = ["scikit-image", t("code.checking"), true];
    status.value = await check().finally(() => (isChecking.value = false));
  };
  const saveNotebook = async (): Promise<void> => {
    const args = { recipe, library: library.value, notebook: true };
    saveFile("recipe.ipynb", (await ask("export_python", args, { pictures })).text);
  };
  return (
    <Dialog title={t("code.export")} onClose={onClose} wide>
      <Segmented
        label={t("code.library")}
        value={library.value}
        options={LIBRARIES.map((name) => [name, t(`code.library.${name}`)] as const)}
        onChange={(next) => (library.value = next)}
      />
      {error ? <p class="problem">{error}</p> : <Copyable label={t("code.script")} text={text} rows={15} />}
      {value?.notes.map((note, at) => (
        <small key={at}>{formatMessage(note)}</small>
      ))}
      <small>{t("code.notebookHint")}</small>
      <p role="status">{status.value}</p>
      <div class="dialog-actions">
        <Button
          icon={ShieldCheck}
          label={t(isChecking.value ? "engine.stop" : "code.check")}
          showsLabel
          onClick={isChecking.value ? stopEngine : attempt(runCheck)}
        />
        {Object.keys(pictures).map((name) => (
          <Button
            key={name}
            label={t("code.picture", { title: titleOf(recipe, name) })}
            onClick={attempt(async () =>
              saveFile(`${name}.npy`, await ask("export_picture", { name }, { pictures })),
            )}
          />
        ))}
        <Button label={t("code.notebook")} onClick={attempt(saveNotebook)} />
        <Button
          icon={Download}
          label={t("code.download")}
          showsLabel
          primary
          disabled={!text}
          onClick={() => saveFile("script.py", text)}
        />
      </div>
    </Dialog>
  );
}
