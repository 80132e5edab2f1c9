/** Pictures that a link or a step needs and does not have. */
import { t } from "../../i18n";
import { dismiss, notify, type Notice } from "../page/notices";
import { extraPictures } from "../work/edits";
import { titleOf } from "../work/labels";
import { INPUT, nameOf, type Source } from "../work/sources";
import { work } from "../work/work";
import { openFile } from "./open";

/** Opens the browser's file chooser, so it must be called from a click. */
export function askForPicture(name: string): void {
  const input = Object.assign(document.createElement("input"), { type: "file", hidden: true });
  input.addEventListener("change", () => {
    const file = input.files?.[0];
    if (file) openFile({ path: file.name, file }, name);
    input.remove();
  });
  input.addEventListener("cancel", () => input.remove());
  document.body.append(input); // iOS loses the choice of an input that is not in the document
  input.click();
}

let forget: (() => void)[] = [];

/** Tells a link's reader of each picture that it did not bring, until they open one. Null ends the telling. */
export function warnOfMissingPictures(brought: Record<string, Source> | null): void {
  forget.forEach((one) => one());
  const names = brought ? [...extraPictures(work.value.recipe), INPUT] : [];
  forget = names.filter((name) => !brought?.[name]).map(warnOfMissing);
}

function warnOfMissing(name: string): () => void {
  const { pictures, recipe } = work.value;
  const [standIn, title] = [pictures[name], titleOf(recipe, name)];
  const lack = name === INPUT ? t("link.lacksPicture") : t("link.lacksOther", { title });
  const notice: Notice = {
    tone: "info",
    text: standIn ? `${lack} ${t("link.standIn", { name: nameOf(standIn) })}` : lack,
    action: {
      label: t(name === INPUT ? "link.openOwn" : "picture.openOther"),
      run: () => askForPicture(name),
    },
    stays: true,
  };
  notify(notice);
  const stop = work.subscribe((now) => now.pictures[name] === standIn || dismiss(notice));
  return () => {
    stop();
    dismiss(notice);
  };
}
