/** The work as an address fragment. docs/recipes.md describes the keys. */
import { sampleNamed } from "../../engine/catalogue";
import { t } from "../../i18n";
import { fromBase64, toBase64 } from "../../ui/base64";
import { addressOf, isWorkbenchPage, PACKED, replaceFragment, startKeys, type Pairs } from "../page/address";
import { VIEW_KEYS, viewPairs } from "../view/view-keys";
import { fromLines, linesOf, shapeOf } from "../work/matrix";
import { INPUT, MAX_GRID_SIDE, newId, type Source } from "../work/sources";
import { work, type Work } from "../work/work";

const VERSION = "1";
/** Course platforms and chats cut longer links off. */
export const MOST_LINKED_BYTES = 48_000;

export interface Link {
  pictures: Record<string, Source>;
  recipe: string | null;
  keys: URLSearchParams;
}

const READERS: Record<string, (text: string) => Source> = {
  sample: sampleOf,
  grid: gridOf,
  matrix: matrixOf,
  file: fileOf,
};
const PICTURE_KEY = new RegExp(`^(${Object.keys(READERS).join("|")})(?:\\.(.+))?$`);

export const linkTo = (current: Work): string => addressOf([...workPairs(current), ...viewPairs()]);

export function workPairs({ pictures, recipe }: Work): Pairs {
  const pairs: Pairs = [["v", VERSION]];
  for (const [name, source] of Object.entries(pictures)) {
    const key = name === INPUT ? source.type : `${source.type}.${name}`;
    if (source.type !== "file") pairs.push([key, "rows" in source ? source.rows.join("/") : source.id]);
  }
  return [...pairs, ["recipe", JSON.stringify(recipe)]];
}

/** The pictures that are files of at most `mostBytes`, without their names. */
export async function filePairs({ pictures }: Work, mostBytes: number): Promise<Pairs> {
  const pairs: Pairs = [];
  for (const [name, source] of Object.entries(pictures)) {
    if (source.type !== "file" || source.blob.size > mostBytes) continue;
    const frames = source.frames ? `.${source.frame ?? 0}.${source.frames}` : "";
    pairs.push([
      name === INPUT ? "file" : `file.${name}`,
      toBase64(new Uint8Array(await source.blob.arrayBuffer())) + frames,
    ]);
  }
  return pairs;
}

/** What to tell the maker of a link that holds files of at most `mostBytes`; null if it leaves none out. */
export function omittedFilesText({ pictures }: Work, mostBytes: number): string | null {
  const names = Object.values(pictures).flatMap((source) =>
    source.type === "file" && source.blob.size > mostBytes ? [source.name] : [],
  );
  return names.length > 0 ? t("link.withoutFile", { names: names.join(", ") }) : null;
}

export const currentWorkPairs = async (mostBytes: number): Promise<Pairs> => [
  ...workPairs(work.value),
  ...viewPairs(),
  ...(await filePairs(work.value, mostBytes)),
];

/** Null if the keys say nothing about the work; throws if what they say cannot be used. */
export function parseLink(keys: URLSearchParams): Link | null {
  if ((keys.get("v") ?? VERSION) !== VERSION) throw new Error(t("link.newer"));
  const [pictures, recipe] = [picturesOf(keys), keys.get("recipe")];
  return Object.keys(pictures).length === 0 && recipe === null ? null : { pictures, recipe, keys };
}

export function picturesOf(keys: URLSearchParams): Record<string, Source> {
  const pictures: [string, Source][] = [];
  keys.forEach((value, key) => {
    const [, type = "", name = INPUT] = PICTURE_KEY.exec(key) ?? [];
    const source = READERS[type]?.(value);
    if (source) pictures.push([name, source]);
  });
  return Object.fromEntries(pictures);
}

function fileOf(text: string): Source {
  const [data = "", ...numbers] = text.split(".");
  if (!/^[\w+/=-]+$/.test(data) || data.length % 4 === 1 || !numbers.every((one) => /^\d{1,6}$/.test(one))) {
    throw new Error(t("link.damaged"));
  }
  const [frame, frames] = numbers.map(Number);
  return {
    type: "file",
    id: newId(),
    name: t("picture.linked"),
    blob: new Blob([fromBase64(data)]),
    frame,
    frames,
  };
}

function sampleOf(id: string): Source {
  if (!sampleNamed(id)) throw new Error(t("link.noSample", { name: id.slice(0, 40) }));
  return { type: "sample", id };
}

function gridOf(text: string): Source {
  const rows = text.split("/");
  const isRow = (row: string): boolean => /^[01]+$/.test(row) && row.length === rows[0]?.length;
  if (!rows.every(isRow) || Math.max(rows.length, rows[0]?.length ?? 0) > MAX_GRID_SIDE) {
    throw new Error(t("link.badGrid", { limit: MAX_GRID_SIDE }));
  }
  return { type: "grid", rows };
}

function matrixOf(text: string): Source {
  const matrix = fromLines(text.split(/[/;]/));
  if (!matrix || Math.max(...shapeOf(matrix)) > MAX_GRID_SIDE) {
    throw new Error(t("link.badMatrix", { limit: MAX_GRID_SIDE }));
  }
  return { type: "matrix", rows: linesOf(matrix) };
}

/** Once the work has moved on from the link, a reload must bring back the work. */
export function forgetLink(): void {
  if (!isWorkbenchPage.peek() || startKeys.has("text")) return; // without its link, such a copy is back at its lesson
  const isOfWork = (key = ""): boolean =>
    PICTURE_KEY.test(key) || ["v", "recipe", "page", PACKED, ...VIEW_KEYS].includes(key);
  const others = location.hash
    .slice(1)
    .split("&")
    .filter((pair) => !isOfWork(pair.split("=")[0]))
    .join("&");
  if (location.hash.slice(1) !== others) replaceFragment(others);
}
