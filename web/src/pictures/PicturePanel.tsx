/** The pictures that the recipe reads, and the ways to get one. */
import { useSignal } from "@preact/signals";
import { Camera, FolderOpen, Grid3x3, Images, X } from "lucide-preact";
import type { JSX } from "preact";
import type { Size } from "../engine/protocol";
import { t } from "../i18n";
import { furtherPictures } from "../recipe/edits";
import { titleOf } from "../recipe/labels";
import { CellGrid, GridSize } from "../ui/CellGrid";
import { Button, FileButton, Thumbnail } from "../ui/controls";
import { scene } from "../workbench/scene";
import { recipe, work } from "../workbench/work";
import { describe } from "./describe";
import { Gallery } from "./Gallery";
import { openFile, openSource, paint, removePicture } from "./open";
import { INPUT, MAX_GRID_SIDE, nameOf, resizedRows, withCell } from "./sources";
import "./pictures.css";

const ACCEPT = "image/*,.tif,.tiff,.pcx,.pbm,.pgm,.ppm,.pnm,.npy";
const FIRST_GRID: Size = [8, 10];

export function PicturePanel(): JSX.Element {
  const names = new Set([INPUT, ...Object.keys(work.value.pictures), ...furtherPictures(recipe.value)]);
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
  const isMain = name === INPUT;
  const source = work.value.pictures[name];
  const summary = source && scene.value?.pictures[name];
  // A second picture has to be the size of the first.
  const [rows, columns] = isMain ? FIRST_GRID : (scene.value?.pictures[INPUT]?.shape ?? [Infinity, Infinity]);
  const title = isMain ? t("picture.title") : titleOf(recipe.value, name);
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
          <FileButton icon={Camera} label={t("picture.camera")} accept="image/*" capture onFile={openFile} />
        )}
      </div>
      <div class="picture-actions">
        <FileButton
          icon={FolderOpen}
          label={t(isMain ? "picture.open" : "picture.openOther")}
          accept={ACCEPT}
          showsLabel
          onFile={(file) => openFile(file, name)}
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
      </div>
      {source?.type === "grid" && <Painter name={name} rows={source.rows} />}
      {showsGallery.value && <Gallery name={name} onClose={() => (showsGallery.value = false)} />}
    </section>
  );
}

function Painter({ name, rows }: { name: string; rows: string[] }): JSX.Element {
  const size: Size = [rows.length, rows[0]?.length ?? 0];
  // Several cells can be painted between two renders, so each starts from the latest rows.
  const latest = (): string[] => {
    const source = work.value.pictures[name];
    return source?.type === "grid" ? source.rows : rows;
  };
  return (
    <>
      <CellGrid
        label={t("picture.grid")}
        rows={rows}
        letters="01"
        onPaint={(place, letter) => paint(name, withCell(latest(), place, letter))}
      />
      <GridSize size={size} limit={MAX_GRID_SIDE} onChange={(next) => paint(name, resizedRows(rows, next))} />
    </>
  );
}
