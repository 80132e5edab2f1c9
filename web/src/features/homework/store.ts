/** The open sheet: a link's, else the saved one, else the first example. */
import { signal } from "@preact/signals";
import { t } from "../../i18n";
import { hrefOf, keys, keysOf, replaceFragment, type Pairs } from "../../state/page/address";
import { isEmbed } from "../../state/page/embed";
import { notify, showError } from "../../state/page/notices";
import { messageOf } from "../../ui/errors";
import { readSetting, writeSetting } from "../../ui/settings";
import { FIRST_EXAMPLE } from "./examples";
import { NO_COURSE, sheetOf, sheetPairs, type Sheet } from "./sheet";

let maySave = !isEmbed;

function savedSheet(): Sheet | null {
  try {
    return maySave ? sheetOf(new URLSearchParams(readSetting("homework") ?? "")) : null;
  } catch (error) {
    maySave = false; // a newer format is never overwritten
    showError(t("homework.savedFailed", { reason: messageOf(error) }));
    return null;
  }
}

const myCourse = (): string => readSetting("course") ?? NO_COURSE;
let own = savedSheet() ?? { ...FIRST_EXAMPLE, course: myCourse(), answers: {} };

export const sheet = signal(own);
/** Kept in the address only, so that the next visit starts with the results hidden. */
export const showsSolution = signal(false);

export const solutionPairs = (): Pairs => (showsSolution.value ? [["solution", "1"]] : []);

/** The student's own sheet stays saved until the link's is changed. */
export function followAddress(): void {
  try {
    if (location.hash) keysOf(location.hash); // throws if the link is damaged
    sheet.value = sheetOf(keys.peek()) ?? own;
  } catch (error) {
    showError(t("link.failed", { reason: messageOf(error) }));
  }
  showsSolution.value = keys.peek().has("solution");
}

let addressTimer = 0;

/** A reload must bring the sheet back: from the storage, or else from the address. */
function writeAddress(isSaved: boolean): void {
  clearTimeout(addressTimer);
  const write = (): void => {
    const pairs: Pairs = isSaved ? [["page", "homework"]] : sheetPairs(sheet.value);
    const href = hrefOf([...pairs, ...solutionPairs()]);
    if (!isEmbed && keys.value.get("page") === "homework" && href !== location.hash)
      replaceFragment(href.slice(1));
  };
  if (isSaved) write();
  else addressTimer = window.setTimeout(write, 400); // Safari refuses frequent changes of the address
}

export function edit(change: Partial<Sheet>): void {
  sheet.value = own = { ...sheet.value, ...change };
  writeAddress(maySave && writeSetting("homework", new URLSearchParams(sheetPairs(own)).toString()));
}

export function showSolution(shows: boolean): void {
  showsSolution.value = shows;
  writeAddress(maySave && sheet.value === own && !keys.value.has("formula"));
}

export const setGiven = (name: string, text: string): void =>
  edit({ givens: { ...sheet.value.givens, [name]: text } });

export const setAnswer = (at: string, text: string): void =>
  edit({ answers: { ...sheet.value.answers, [at]: text } });

export function chooseCourse(course: string): void {
  if (!isEmbed) writeSetting("course", course);
  edit({ course });
}

export function startSheet(start: Pick<Sheet, "formula" | "givens">): void {
  const before = sheet.value;
  edit({ ...start, course: readSetting("course") ?? before.course, answers: {} });
  if (before.formula === FIRST_EXAMPLE.formula && before.givens === FIRST_EXAMPLE.givens) return;
  notify({
    tone: "info",
    text: t("homework.replaced"),
    action: { label: t("app.undo"), run: () => edit(before) },
  });
}
