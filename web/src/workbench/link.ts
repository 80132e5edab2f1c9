/** The work as an address fragment. docs/recipes.md describes the keys. */
import { sampleNamed } from "../engine/catalogue";
import { t } from "../i18n";
import { INPUT, MAX_GRID_SIDE, type Source } from "../pictures/sources";
import type { Work } from "./work";

const VERSION = "1";

export interface Link {
  pictures: Record<string, Source>;
  recipe: string | null;
}

export function linkTo({ pictures, recipe }: Work): string {
  const pairs = [["v", VERSION]];
  for (const [name, source] of Object.entries(pictures)) {
    const key = name === INPUT ? source.type : `${source.type}.${name}`;
    if (source.type !== "file") pairs.push([key, source.type === "grid" ? source.rows.join("/") : source.id]);
  }
  pairs.push(["recipe", JSON.stringify(recipe)]);
  const fragment = pairs.map((pair) => pair.map(encodeURIComponent).join("=")).join("&");
  return new URL(`#${fragment}`, location.href).href;
}

/** Null if the fragment says nothing about the work; throws if what it says cannot be used. */
export function parseLink(fragment: string): Link | null {
  const keys = new URLSearchParams(fragment.replace(/^#/, ""));
  if ((keys.get("v") ?? VERSION) !== VERSION) throw new Error(t("link.newer"));
  const pictures: [string, Source][] = [];
  keys.forEach((value, key) => {
    const [, type, name = INPUT] = /^(sample|grid)(?:\.(.+))?$/.exec(key) ?? [];
    if (type) pictures.push([name, type === "grid" ? gridOf(value) : sampleOf(value)]);
  });
  const recipe = keys.get("recipe");
  return pictures.length > 0 || recipe !== null ? { pictures: Object.fromEntries(pictures), recipe } : null;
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

/** Once the work has moved on from the link, a reload must bring back the work. */
export function forgetLink(): void {
  const others = location.hash
    .slice(1)
    .split("&")
    .filter((pair) => !/^(v|recipe|(sample|grid)(\.[^=]+)?)=/.test(pair))
    .join("&");
  if (location.hash.slice(1) !== others) {
    history.replaceState(null, "", others ? `#${others}` : location.pathname + location.search);
  }
}
