/** The language: a link's choice, else the user's, else the browser's. */
import { site } from "../../engine/catalogue";
import { readJson } from "../../engine/pack-json";
import { language, setLanguage, type Texts } from "../../i18n";
import { messageOf } from "../../ui/errors";
import { readSetting, writeSetting } from "../../ui/settings";
import { fragment, keys, replaceFragment } from "./address";
import { showError } from "./notices";

async function load(code: string): Promise<void> {
  const { texts, direction = "ltr" } = site.languages[code] ?? {};
  try {
    setLanguage(code, direction, texts ? await readJson<Texts>(texts) : {});
    Object.assign(document.documentElement, { lang: code, dir: direction });
  } catch (error) {
    showError(messageOf(error));
  }
}

export function chooseLanguage(code: string): Promise<void> {
  writeSetting("language", code);
  if (keys.peek().has("lang"))
    replaceFragment(
      fragment
        .peek()
        .slice(1)
        .replace(/(^|&)lang=[^&]*/, "") + `&lang=${code}`,
    );
  return load(code);
}

export function followLanguage(): Promise<void> {
  const wanted = (): string => {
    const wishes = [
      keys.peek().get("lang"),
      readSetting("language"),
      ...navigator.languages.map((tag) => tag.split("-")[0]),
    ];
    return wishes.find((code) => code && Object.hasOwn(site.languages, code)) ?? "en";
  };
  addEventListener(
    "hashchange",
    () => keys.peek().has("lang") && wanted() !== language.peek() && void load(wanted()),
  );
  return load(wanted());
}
