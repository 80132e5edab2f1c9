/** The address's fragment, as keys with values. docs/recipes.md describes them. */
import { computed, signal } from "@preact/signals";
import { deflateSync, Inflate, strToU8 } from "fflate";
import { site } from "../../engine/catalogue";
import { offlineCopy } from "../../engine/copy";
import { t } from "../../i18n";
import { fromBase64, toBase64 } from "../../ui/base64";

export type Pairs = [key: string, value: string][];

/** The key that holds further keys, compressed. */
export const PACKED = "z";
/** How the page looks, whatever it shows. These stay readable in a link, so that they can be edited. */
export const SETTING_KEYS = ["lang", "theme", "embed", "controls"];
/** Up to this length a link is left as it is. */
const READABLE_LETTERS = 600;
/** Deflate makes at most 1032 bytes of one, so a piece this long cannot overshoot the limit by much. */
const PIECE_BYTES = 1024;

/** What a copy opens on. */
export const startKeys = new URLSearchParams(offlineCopy?.start);

export const fragment = signal(location.hash);
addEventListener("hashchange", () => (fragment.value = location.hash));

/** The present address's keys. Whoever follows a link says so if it is damaged; here it has its plain keys only. */
export const keys = computed(() => {
  let found: URLSearchParams;
  try {
    found = keysOf(fragment.value);
  } catch {
    found = plainKeys(fragment.value.slice(0, site.limits.textBytes));
  }
  const isBare = [...found.keys()].every((key) => SETTING_KEYS.includes(key));
  return isBare ? new URLSearchParams([...new Map([...startKeys, ...found])]) : found;
});

export const isCoursePage = computed(() => {
  const { value } = keys;
  return (
    ["lesson", "exercise", "text"].some((key) => value.has(key)) ||
    ["lessons", "teacher"].includes(value.get("page") ?? "")
  );
});

export const isHomeworkPage = computed(() => keys.value.get("page") === "homework");
export const isWorkbenchPage = computed(() => !isCoursePage.value && !isHomeworkPage.value);

const plainKeys = (text: string): URLSearchParams => new URLSearchParams(text.replace(/^#/, ""));
const tooLong = (): Error => new Error(t("link.tooLong", { limit: site.limits.textBytes / 1e6 }));

/** Throws if the fragment is damaged or past the limit. */
export function keysOf(text: string): URLSearchParams {
  if (text.length > 3 * site.limits.textBytes) throw tooLong();
  const found = plainKeys(text);
  if ([...found.values()].join("").length > site.limits.textBytes) throw tooLong();
  const packed = found.get(PACKED);
  if (packed === null) return found;
  const all = plainKeys(unpacked(packed));
  found.forEach((value, key) => all.set(key, value));
  all.delete(PACKED);
  return all;
}

function unpacked(text: string): string {
  const decoder = new TextDecoder("utf-8", { fatal: true });
  let [result, size] = ["", 0];
  const inflate = new Inflate((bytes, isLast) => {
    size += bytes.length;
    result += decoder.decode(bytes, { stream: !isLast });
  });
  try {
    const bytes = fromBase64(text);
    for (let at = 0; at < bytes.length && size <= site.limits.textBytes; at += PIECE_BYTES) {
      inflate.push(bytes.subarray(at, at + PIECE_BYTES), at + PIECE_BYTES >= bytes.length);
    }
  } catch {
    throw new Error(t("link.damaged"));
  }
  if (size > site.limits.textBytes) throw tooLong();
  return result;
}

const joined = (pairs: Pairs, escape: (text: string) => string = encodeURIComponent): string =>
  pairs.map((pair) => pair.map(escape).join("=")).join("&");

/** Without the `#`, and compressed if it is long. */
export function fragmentOf(pairs: Pairs): string {
  const plain = joined(pairs);
  if (plain.length <= READABLE_LETTERS) return plain;
  const isSetting = ([key]: Pairs[number]): boolean => SETTING_KEYS.includes(key);
  const content = joined(
    pairs.filter((pair) => !isSetting(pair)),
    (text) => text.replace(/[%&+]/g, encodeURIComponent),
  );
  const packed = toBase64(deflateSync(strToU8(content), { level: 9 }));
  return joined([...pairs.filter(isSetting), [PACKED, packed]]);
}

export const addressOf = (pairs: Pairs): string =>
  new URL(`${location.pathname}#${fragmentOf(pairs)}`, location.href).href;

/** An address in this page, such as a lesson's, with the language and theme that the present one asks for. */
export const hrefOf = (pairs: Pairs): string =>
  `#${fragmentOf([...[...keys.value].filter(([key]) => key === "lang" || key === "theme"), ...pairs])}`;

/** Change the address with no entry in the history, and without its being followed. */
export function replaceFragment(text: string): void {
  history.replaceState(null, "", text ? `#${text}` : location.pathname + location.search);
  fragment.value = location.hash;
}
