/** Choosing many files, watching the recipe go through them, and taking the zip. */
import { signal, useSignal } from "@preact/signals";
import { Download, FilePlus, FolderPlus, Play, Square } from "lucide-preact";
import type { JSX } from "preact";
import { formatCount, t } from "../../i18n";
import { batchFiles, isBatchOpen } from "../../state/actions/batch";
import { chosenFiles } from "../../state/actions/chosen-files";
import { saveFile } from "../../state/page/save-file";
import { work } from "../../state/work/work";
import { Button, Checkbox, FileButton } from "../../ui/controls";
import { Dialog } from "../../ui/Dialog";
import { messageOf } from "../../ui/errors";
import { FormatChoice } from "../../widgets/sharing/FormatChoice";
import { BatchRun } from "./run";
import "./batch.css";

const MOST_LISTED = 200;

// Outside the dialog, so that closing it by mistake loses neither a run nor its zip.
const latestRun = signal<BatchRun | null>(null);
const runError = signal("");

export function BatchDialog(): JSX.Element {
  const [suffix, allFrames] = [useSignal("png"), useSignal(true)];
  const [files, run] = [batchFiles.value, latestRun.value];
  const isRunning = run !== null && run.zip.value === null;
  const add = (more: File[]): void => {
    batchFiles.value = [...files, ...chosenFiles(more)];
  };
  const start = (): void => {
    const next = new BatchRun(files, work.value, { suffix: suffix.value, allFrames: allFrames.value });
    [latestRun.value, runError.value] = [next, ""];
    next.run().catch((error: unknown) => ([latestRun.value, runError.value] = [null, messageOf(error)]));
  };
  return (
    <Dialog title={t("batch.title")} onClose={() => (isBatchOpen.value = false)}>
      <fieldset class="batch-setup" disabled={isRunning}>
        <div class="batch-row">
          <strong>{t("batch.count", { count: formatCount(files.length) })}</strong>
          <FileButton icon={FilePlus} label={t("batch.addFiles")} showsLabel takes="files" onFiles={add} />
          <FileButton
            icon={FolderPlus}
            label={t("batch.addFolder")}
            showsLabel
            takes="folder"
            onFiles={add}
          />
          {files.length > 0 && (
            <Button label={t("batch.clear")} quiet onClick={() => (batchFiles.value = [])} />
          )}
        </div>
        {files.length > 0 ? (
          <Listing label={t("batch.files")} lines={files.map(({ path }) => [path, ""])} />
        ) : (
          <small>{t("batch.hint")}</small>
        )}
        <FormatChoice value={suffix.value} onChange={(next) => (suffix.value = next)} />
        <Checkbox
          label={t("batch.everyFrame")}
          checked={allFrames.value}
          onChange={(on) => (allFrames.value = on)}
        />
      </fieldset>
      {run && <Report run={run} />}
      {runError.value && (
        <p class="problem" role="alert">
          {runError.value}
        </p>
      )}
      <div class="dialog-actions">
        <Button
          icon={isRunning ? Square : Play}
          label={t(isRunning ? "engine.stop" : "batch.run")}
          showsLabel
          primary={!run}
          disabled={!isRunning && files.length === 0}
          onClick={isRunning ? () => run.stop() : start}
        />
        {run?.zip.value && (
          <Button
            icon={Download}
            label={t("batch.download")}
            showsLabel
            primary
            onClick={() => saveFile("results.zip", run.zip.value ?? "", "application/zip")}
          />
        )}
      </div>
    </Dialog>
  );
}

function Report({ run }: { run: BatchRun }): JSX.Element {
  const [done, total, failures] = [run.done.value, run.files.length, run.failures.value];
  const counts = { saved: formatCount(run.saved.value), failed: formatCount(failures.length) };
  const notes = [...run.notes.value].sort(([, one], [, other]) => other - one);
  return (
    <>
      {!run.zip.value && (
        <div class="batch-progress">
          <progress value={done} max={total} aria-label={t("batch.progress")} />
          <small>
            <bdi>{run.current.value}</bdi>
          </small>
        </div>
      )}
      <p role="status">{run.zip.value && t(done < total ? "batch.stopped" : "batch.done", counts)}</p>
      {failures.length > 0 && (
        <div class="problem">
          <Listing label={t("batch.failures")} lines={failures.map(({ place, reason }) => [place, reason])} />
        </div>
      )}
      {run.zip.value && notes.length > 0 && (
        <Listing
          label={t("batch.notes")}
          lines={notes.map(([note, count]) => [t("batch.times", { count: formatCount(count) }), note])}
        />
      )}
    </>
  );
}

function Listing({ label, lines }: { label: string; lines: [name: string, text: string][] }): JSX.Element {
  return (
    <ul class="batch-list" aria-label={label} tabIndex={0}>
      {lines.slice(0, MOST_LISTED).map(([name, text], at) => (
        <li key={at}>
          <bdi class={text && "batch-name"}>{name}</bdi> {text}
        </li>
      ))}
      {lines.length > MOST_LISTED && (
        <li>{t("batch.more", { count: formatCount(lines.length - MOST_LISTED) })}</li>
      )}
    </ul>
  );
}
