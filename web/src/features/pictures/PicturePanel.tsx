/** The pictures that the recipe reads, and the ways to get one. */
import { useSignal } from "@preact/signals";
import { Camera, Files, FolderOpen, Grid3x3, Images, Keyboard, X } from "lucide-preact";
import type { JSX } from "preact";
import type { Size } from "../../engine/protocol";
import { formatCount, t } from "../../i18n";
import { batchFiles, startBatch } from "../../state/actions/batch";
import { chosenFiles } from "../../state/actions/chosen-files";
import { openFile, openFiles, openSource, removePicture } from "../../state/actions/open";
import { describe } from "../../state/view/describe";
import { scene } from "../../state/view/scene";
import { extraPictures } from "../../state/work/edits";
import { titleOf } from "../../state/work/labels";
import { INPUT, MAX_GRID_SIDE, nameOf, resizedRows } from "../../state/work/sources";
import { recipe, work } from "../../state/work/work";
import { Button, FileButton, Thumbnail } from "../../ui/controls";
import { Numbers, Painter } from "./editors";
import { FileTools } from "./FileTools";
import { Gallery } from "./Gallery";
import { TypeDialog } from "./TypeDialog";
import "./pictures.css";

const FIRST_GRID: Size = [8, 10];

export function PicturePanel(): JSX.Element {
  const names = new Set([INPUT, ...Object.keys(work.value.pictures), ...extraPictures(recipe.value)]);
  return (
    <>
      {[...names].map((name) => (
        <Picture key={name} name={name} />
      ))}
    </>
  );
}

function Picture({ name }: { name: string }): JSX.Element {
  const showsGallery = useSignal(false);
  const isTyping = useSignal(false);
  const isMain = name === INPUT;
  const source = work.value.pictures[name];
  const summary = source && scene.value?.pictures[name];
  // A second picture has to be the size of the first.
  const [rows, columns] = isMain ? FIRST_GRID : (scene.value?.pictures[INPUT]?.shape ?? [Infinity, Infinity]);
  const title = isMain ? t("picture.title") : titleOf(recipe.value, name);
  const take = (files: [File, ...File[]]): void =>
    isMain ? openFiles(chosenFiles(files)) : openFile({ path: files[0].name, file: files[0] }, name);
  return (
    <section class="panel" aria-label={title}>
      <header>
        <h2>{title}</h2>
        {!isMain && source && (
          <Button icon={X} label={t("picture.remove")} quiet onClick={() => removePicture(name)} />
        )}
      </header>
      <div class="picture">
        <Thumbnail source={summary?.thumbnail} />
        <div>
          <strong>
            <bdi>{source ? nameOf(source) : t("picture.none")}</bdi>
          </strong>
          <small>{summary && describe(summary)}</small>
        </div>
        {isMain && (
          <FileButton
            icon={Camera}
            label={t("picture.camera")}
            caption={t("picture.camera")}
            accept="image/*"
            takes="photo"
            onFiles={take}
          />
        )}
      </div>
      <div class="picture-actions">
        <FileButton
          icon={FolderOpen}
          label={t(isMain ? "picture.open" : "picture.openOther")}
          takes={isMain ? "files" : undefined}
          showsLabel
          onFiles={take}
        />
        <Button
          icon={Images}
          label={t("picture.samples")}
          showsLabel
          onClick={() => (showsGallery.value = true)}
        />
        {Math.max(rows, columns) <= MAX_GRID_SIDE && (
          <Button
            icon={Grid3x3}
            label={t("picture.paint")}
            showsLabel
            onClick={() => openSource({ type: "grid", rows: resizedRows([], [rows, columns]) }, name)}
          />
        )}
        <Button
          icon={Keyboard}
          label={t("picture.type")}
          showsLabel
          onClick={() => (isTyping.value = true)}
        />
      </div>
      {isMain && <WaitingBatch />}
      {source?.type === "file" && <FileTools name={name} source={source} />}
      {source?.type === "matrix" && <Numbers name={name} rows={source.rows} />}
      {isTyping.value && <TypeDialog name={name} onClose={() => (isTyping.value = false)} />}
      {source?.type === "grid" && <Painter name={name} rows={source.rows} />}
      {showsGallery.value && <Gallery name={name} onClose={() => (showsGallery.value = false)} />}
    </section>
  );
}

function WaitingBatch(): JSX.Element | null {
  const count = batchFiles.value.length;
  if (count < 2) return null;
  return (
    <div class="picture-actions">
      <Button
        icon={Files}
        label={t("batch.waiting", { count: formatCount(count) })}
        showsLabel
        onClick={startBatch}
      />
      <Button icon={X} label={t("batch.forget")} quiet onClick={() => (batchFiles.value = [])} />
    </div>
  );
}
