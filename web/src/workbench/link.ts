/** The work as an address fragment. docs/recipes.md describes the keys. */
import { fromLines, linesOf, shapeOf } from "../element-editor/matrix";
import { sampleNamed } from "../engine/catalogue";
import { t } from "../i18n";
import { INPUT, MAX_GRID_SIDE, type Source } from "../pictures/sources";
import { addressOf, keysOf, PACKED, replaceFragment, type Pairs } from "./address";
import { VIEW_KEYS, viewPairs } from "./view";
import type { Work } from "./work";

const VERSION = "1";

export interface Link {
  pictures: Record<string, Source>;
  recipe: string | null;
  keys: URLSearchParams;
}

const READERS: Record<string, (text: string) => Source> = {
  sample: sampleOf,
  grid: gridOf,
  matrix: matrixOf,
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

/** Null if the fragment says nothing about the work; throws if what it says cannot be used. */
export function parseLink(fragment: string): Link | null {
  const keys = keysOf(fragment);
  if ((keys.get("v") ?? VERSION) !== VERSION) throw new Error(t("link.newer"));
  const pictures: [string, Source][] = [];
  keys.forEach((value, key) => {
    const [, type = "", name = INPUT] = PICTURE_KEY.exec(key) ?? [];
    const source = READERS[type]?.(value);
    if (source) pictures.push([name, source]);
  });
  const recipe = keys.get("recipe");
  if (pictures.length === 0 && recipe === null) return null;
  return { pictures: Object.fromEntries(pictures), recipe, keys };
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
  const isOfWork = (key = ""): boolean =>
    PICTURE_KEY.test(key) || ["v", "recipe", PACKED, ...VIEW_KEYS].includes(key);
  const others = location.hash
    .slice(1)
    .split("&")
    .filter((pair) => !isOfWork(pair.split("=")[0]))
    .join("&");
  if (location.hash.slice(1) !== others) replaceFragment(others);
}
