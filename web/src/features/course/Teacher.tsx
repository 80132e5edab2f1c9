/** Writing a lesson, with a preview, and handing it out. */
import { signal, useSignal } from "@preact/signals";
import { FileDown, FileUp, ImagePlus, Printer, Share2 } from "lucide-preact";
import type { JSX } from "preact";
import { useEffect, useMemo, useRef } from "preact/hooks";
import { t } from "../../i18n";
import { startWorkbench } from "../../state/actions/start";
import type { Pairs } from "../../state/page/address";
import { showError, notify } from "../../state/page/notices";
import { saveFile } from "../../state/page/save-file";
import { settledWork } from "../../state/work/tasks";
import { Button, FileButton, Select } from "../../ui/controls";
import { Dialog } from "../../ui/Dialog";
import { useLoaded } from "../../ui/hooks";
import { readSetting, writeSetting } from "../../ui/settings";
import { ShareForms } from "../../widgets/sharing/ShareForms";
import { SaveCopy } from "../../widgets/sharing/SaveCopy";
import { EngineStatus } from "../../widgets/status/EngineStatus";
import { computeFigure, figureOf, writtenFigure } from "./figures";
import { Lesson } from "./Lesson";
import { block, HEADING, titleIn, type Library } from "./library";
import { blocksOf, exercisesIn } from "./parse";
import { exerciseTitle } from "./questions";
import { Worksheet } from "./Worksheet";

const MOST_PICTURE_BYTES = 1e6;
const TYPING_MILLISECONDS = 350;
const draft = signal(readSetting("lesson") ?? `${HEADING}\n${t("teacher.start")}`);

function write(text: string): void {
  draft.value = text;
  if (!writeSetting("lesson", text)) showError(t("teacher.unkept"));
}

async function openFile(file: File): Promise<void> {
  const [before, bytes] = [draft.value, new Uint8Array(await file.arrayBuffer())];
  write(
    new TextDecoder(bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8").decode(bytes),
  );
  notify({ tone: "info", text: file.name, action: { label: t("app.undo"), run: () => write(before) } });
}

export function Teacher({ library }: { library: Library }): JSX.Element {
  const [box, previewed] = [useRef<HTMLTextAreaElement>(null), useSignal(draft.value)];
  const view = useSignal<"desk" | "handing" | "worksheet">("desk");
  useMemo(startWorkbench, []);
  useEffect(() => {
    const timer = setTimeout(() => (previewed.value = draft.value), TYPING_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [draft.value]);

  /** After the line with the cursor. */
  const insert = (kind: string, content: string): void => {
    const [text, cursor] = [draft.value, box.current?.dataset.used ? box.current.selectionEnd : Infinity];
    const at = text.includes("\n", cursor) ? text.indexOf("\n", cursor) + 1 : text.length;
    write(text.slice(0, at) + (text[at - 1] === "\n" ? "" : "\n") + block(kind, content) + text.slice(at));
    delete box.current?.dataset.used;
  };
  const addFigure = async (): Promise<void> => {
    const current = await settledWork();
    const isTooLarge = Object.values(current.pictures).some(
      (one) => one.type === "file" && one.blob.size > MOST_PICTURE_BYTES,
    );
    if (isTooLarge) showError(t("teacher.tooLarge", { limit: MOST_PICTURE_BYTES / 1e6 }));
    else insert("figure", await writtenFigure(current));
  };
  const adder = (kind: string, label: string, options: (readonly [string, string])[]): JSX.Element => (
    <Select label={label} value="" options={[["", label], ...options]} onChange={(id) => insert(kind, id)} />
  );
  const [title, close] = [titleIn(draft.value) ?? t("course.untitled"), () => (view.value = "desk")];
  if (view.value === "worksheet") {
    return (
      <Worksheet
        title={title}
        exercises={exercisesIn(draft.value, library)}
        library={library}
        onClose={close}
      />
    );
  }
  return (
    <div class="teacher">
      <header>
        <h2>{t("course.teacher")}</h2>
        <FileButton
          icon={FileUp}
          label={t("teacher.open")}
          accept=".md,.txt"
          quiet
          onFiles={([file]) => void openFile(file)}
        />
        <Button
          icon={FileDown}
          label={t("teacher.save")}
          quiet
          onClick={() => saveFile("lesson.md", draft.value)}
        />
        <Button
          icon={Printer}
          label={t("teacher.worksheet")}
          showsLabel
          onClick={() => (view.value = "worksheet")}
        />
        <Button
          icon={Share2}
          label={t("teacher.handOut")}
          showsLabel
          primary
          onClick={() => (view.value = "handing")}
        />
      </header>
      <div class="teacher-desk">
        <div class="exercise-actions">
          {adder(
            "lesson",
            t("teacher.addLesson"),
            library.lessons.map(({ id, title }) => [id, title] as const),
          )}
          {adder(
            "exercise",
            t("teacher.addExercise"),
            library.exercises.map(({ id }) => [id, exerciseTitle(id, library)] as const),
          )}
          <Button icon={ImagePlus} label={t("teacher.addFigure")} showsLabel onClick={addFigure} />
        </div>
        <textarea
          ref={box}
          aria-label={t("teacher.text")}
          value={draft.value}
          onFocus={(event) => (event.currentTarget.dataset.used = "yes")}
          onInput={(event) => write(event.currentTarget.value)}
        />
        <small>{t("teacher.honest")}</small>
      </div>
      <section aria-label={t("teacher.preview")}>
        <Lesson text={previewed.value} library={library} previews={[]} />
      </section>
      {view.value === "handing" && <HandOutOptions text={draft.value} title={title} onClose={close} />}
    </div>
  );
}

async function handoutOf(text: string): Promise<Pairs> {
  const previews = await Promise.all(
    blocksOf(text, "figure").map(async (figure) => computeFigure(figureOf(figure)).catch(() => null)),
  );
  return [
    ["text", text],
    ["previews", JSON.stringify(previews)],
  ];
}

function HandOutOptions({
  text,
  title,
  onClose,
}: {
  text: string;
  title: string;
  onClose: () => void;
}): JSX.Element {
  const { value: pairs, error } = useLoaded(() => handoutOf(text), []);
  return (
    <Dialog title={t("teacher.handOut")} onClose={onClose} wide>
      <p>{t("teacher.honest")}</p>
      {error && <p class="problem">{t("figure.broken", { reason: error })}</p>}
      {pairs ? <ShareForms pairs={pairs} /> : <EngineStatus />}
      {pairs && <SaveCopy start={() => Promise.resolve(pairs)} title={title} />}
    </Dialog>
  );
}
