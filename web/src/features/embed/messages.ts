/** What an embed says to its parent, and to nobody else. docs/embedding.md describes version 1. */
import { effect } from "@preact/signals";
import { ask, engineState, ensureEngineStarted } from "../../engine/engine";
import { t } from "../../i18n";
import { picturesOf } from "../../state/actions/link";
import { openPicture } from "../../state/actions/open";
import { readRecipe } from "../../state/actions/recipe-files";
import { hasStarted, resetToLink } from "../../state/actions/start";
import { isWorkbenchPage } from "../../state/page/address";
import { notices, notify, type Notice } from "../../state/page/notices";
import { isExplaining } from "../../state/view/explanation";
import { adaptRecipe, filesOf } from "../../state/view/scene";
import {
  INPUT,
  isPublic,
  markPublic,
  sourceOfFile,
  sourceOfText,
  type Source,
} from "../../state/work/sources";
import { afterEarlierTasks, settledWork } from "../../state/work/tasks";
import { editRecipe, work } from "../../state/work/work";
import { messageOf } from "../../ui/errors";

interface Request {
  morpholab?: unknown;
  id?: unknown;
  type?: string;
  [more: string]: unknown;
}

const VERSION = 1;
/** Any origin may embed the page, so any may be the parent. */
const post = (message: object): void => parent.postMessage({ morpholab: VERSION, ...message }, "*");

const HANDLERS = new Map<unknown, (request: Request) => Promise<unknown>>([
  ["set-picture", (request) => afterEarlierTasks(() => setPicture(request))],
  ["set-recipe", (request) => afterEarlierTasks(() => setRecipe(request))],
  ["get-result", getResult],
  ["reset", resetToLink],
]);

async function setPicture({ bytes, text, sample, name }: Request): Promise<void> {
  let source: Source | undefined;
  if (bytes instanceof Blob || bytes instanceof ArrayBuffer || ArrayBuffer.isView(bytes)) {
    source = await sourceOfFile(new Blob([bytes as BlobPart]), t("picture.linked"));
  } else if (typeof text === "string") source = sourceOfText(text);
  else if (typeof sample === "string") source = picturesOf(new URLSearchParams({ sample })).input;
  if (!source) throw new Error("Give the picture as bytes, text or sample.");
  const slot = typeof name === "string" ? name : INPUT;
  markPublic(await openPicture(source, slot));
}

async function setRecipe({ recipe }: Request): Promise<void> {
  const read = await readRecipe(new Blob([typeof recipe === "string" ? recipe : JSON.stringify(recipe)]));
  editRecipe(() => read);
  adaptRecipe();
}

async function getResult(): Promise<object> {
  const current = await settledWork();
  if (!Object.values(current.pictures).every(isPublic)) await consent();
  return {
    ...(await ask("result", { recipe: current.recipe }, { pictures: filesOf(current) })),
    recipe: current.recipe,
  };
}

/** A result gives its picture away, so the reader decides. */
function consent(): Promise<void> {
  return new Promise((agree, refuse) => {
    const notice: Notice = {
      tone: "info",
      text: t("embed.asks"),
      action: { label: t("embed.handOver"), run: agree },
      stays: true,
    };
    notify(notice);
    const stop = notices.subscribe((shown) => {
      if (shown.includes(notice)) return;
      setTimeout(() => {
        stop();
        refuse(new Error("The reader did not hand their own picture over."));
      });
    });
  });
}

async function answer({ source, data }: MessageEvent<Request | null>): Promise<void> {
  if (source !== parent || data?.morpholab === undefined) return;
  try {
    const handler = HANDLERS.get(data.type);
    if (data.morpholab !== VERSION) throw new Error(`This page speaks version ${VERSION}.`);
    if (!handler || !isWorkbenchPage.peek())
      throw new Error(`There is no request “${String(data.type)}” here.`);
    ensureEngineStarted();
    post({ type: "reply", id: data.id, result: (await handler(data)) ?? null });
  } catch (error) {
    post({ type: "reply", id: data.id, error: messageOf(error) });
  }
}

function reportHeight(): void {
  const lesson = document.querySelector(".course-page");
  const usual = (innerWidth < 560 ? 620 : 480) + (isExplaining.peek() ? 220 : 0);
  const height = Math.ceil(lesson ? lesson.getBoundingClientRect().height + 48 : usual);
  post({ type: "event", event: "resize", height });
  parent.postMessage({ subject: "lti.frameResize", height }, "*");
}

export const heightObserver = new ResizeObserver(reportHeight);

export function talkToParent(): void {
  if (parent === window) return;
  addEventListener("message", (event: MessageEvent<Request | null>) => void answer(event));
  post({ type: "event", event: "loaded" });
  effect(() => {
    const { phase } = engineState.value;
    if (phase === "ready" || phase === "failed") post({ type: "event", event: phase });
  });
  work.subscribe(() => hasStarted.peek() && post({ type: "event", event: "change" }));
  isExplaining.subscribe(reportHeight);
  heightObserver.observe(document.body);
}
