/** Where a picture comes from. A source is plain data, so it can be stored and, a file aside, linked. */
import { sampleNamed, site } from "../../engine/catalogue";
import { download, DownloadError } from "../../engine/download";
import type { PictureFile } from "../../engine/engine";
import type { Size } from "../../engine/protocol";
import { t, translate } from "../../i18n";

export interface FileSource {
  type: "file";
  id: string;
  name: string;
  blob: Blob;
  size?: Size;
  /** How many there are, if several. */
  frames?: number;
  frame?: number;
  /** The work is done on a copy this many times smaller each way. */
  reduction?: number;
}

export type Source =
  | { type: "sample"; id: string }
  | { type: "grid"; rows: string[] }
  | { type: "matrix"; rows: string[] }
  | FileSource;

/** The picture that the recipe runs on, and the usual name of a second one. */
export const INPUT = "input";
export const SECOND = "b";
export const MAX_GRID_SIDE = 32;

export function fileOfSource(source: Source): PictureFile {
  switch (source.type) {
    case "file": {
      const { id, blob, frame = 0, reduction = 1 } = source;
      return {
        id: `file:${id}:${frame}:${reduction}`,
        load: () => Promise.resolve(blob),
        reading: { frame, reduction },
      };
    }
    case "matrix": {
      const text = `[${source.rows.join(";")}]`;
      return { id: `matrix:${text}`, load: () => Promise.resolve(new Blob([text])) };
    }
    case "grid":
      return { id: `grid:${source.rows.join("/")}`, load: () => Promise.resolve(asPbm(source.rows)) };
    case "sample":
      return { id: `sample:${source.id}`, load: () => downloadSample(source.id) };
  }
}

function downloadSample(name: string): Promise<Blob> {
  const sample = sampleNamed(name);
  return sample ? download(sample.file) : Promise.reject(new DownloadError(t("link.noSample", { name })));
}

/** In PBM, 1 is black; objects are read from white. */
function asPbm(rows: string[]): Blob {
  const pixels = rows.join("\n").replace(/[01]/g, (cell) => (cell === "1" ? "0 " : "1 "));
  return new Blob([`P1\n${rows[0]?.length ?? 0} ${rows.length}\n${pixels}\n`]);
}

export const newId = (): string => crypto.getRandomValues(new Uint32Array(3)).join("-");

export function checkFileSize({ size }: Blob): void {
  const limit = site.limits.fileBytes;
  if (size > limit) throw new Error(t("open.tooLarge", { limit: limit / 1e6 }));
}

export async function sourceOfFile(file: Blob, name: string): Promise<FileSource> {
  checkFileSize(file);
  // A copy, because a File stops being readable once the one on disk changes.
  return { type: "file", id: newId(), name, blob: new Blob([await file.arrayBuffer()]) };
}

export const sourceOfText = (text: string): FileSource => ({
  type: "file",
  id: newId(),
  name: t("picture.matrix"),
  blob: new Blob([text || " "]),
});

/** 1 up to 4 megapixels; above that, what brings the picture under 2. */
export const reductionFor = ([rows, columns]: Size): number =>
  rows * columns > 4e6 ? Math.ceil(Math.sqrt((rows * columns) / 2e6)) : 1;

export function nameOf(source: Source): string {
  if (source.type === "sample") return translate(sampleNamed(source.id)?.title ?? source.id);
  return source.type === "file" ? source.name : t(`picture.${source.type}`);
}

/** The rows cut or filled with background to a new size. */
export const resizedRows = (rows: string[], [height, width]: Size): string[] =>
  Array.from({ length: height }, (_, row) => (rows[row] ?? "").padEnd(width, "0").slice(0, width));

export const withCell = (rows: string[], [row, column]: Size, cell: string): string[] =>
  rows.map((line, at) => (at === row ? line.slice(0, column) + cell + line.slice(column + 1) : line));

const publicSources = new Set<string>();
const identityOf = (source: Source): string => (source.type === "file" ? source.id : fileOfSource(source).id);

/** A picture that came with a link or from an embed's parent is no secret of the user's. */
export const markPublic = (source: Source): unknown => publicSources.add(identityOf(source));
export const isPublic = (source: Source): boolean =>
  source.type === "sample" || publicSources.has(identityOf(source));
