/** Keeps the work across a reload, in IndexedDB. docs/recipes.md describes the record. */
import { effect } from "@preact/signals";
import { createStore, promisifyRequest } from "idb-keyval";
import { site } from "../../engine/catalogue";
import { offlineCopy } from "../../engine/copy";
import { t } from "../../i18n";
import { notify } from "../page/notices";
import { newId } from "./sources";
import { commit, isEdited, work, type Work } from "./work";

type Saved = Work & { format: number; writer?: string };

type StoredFile = Blob | ArrayBuffer;

const FORMAT = 1;
const WORK = "work";
/** Files on a disk may share their storage, so each copy has a database of its own. */
const NAME = offlineCopy ? `morpholab:${offlineCopy.id}` : "morpholab";
const store = createStore(NAME, "workbench");
const fileKey = (id: string): string => `file:${id}`;

const writer = newId();
/** Who wrote the record that this tab started from. */
let knownWriter: string | undefined;
/** False once saving has failed, or would overwrite what a later version saved. */
let saves = true;
let saving: Promise<void> = Promise.resolve();
/** Set once a write has failed: WebKit's private windows refuse a Blob, but take its bytes. */
let bytesOf: WeakMap<Blob, ArrayBuffer> | undefined;

function isReadable({ format, recipe }: Saved): boolean {
  return format === FORMAT && recipe.steps.every((step) => site.operations.some(({ id }) => id === step.op));
}

async function withFiles({ pictures, recipe }: Saved, records: IDBObjectStore): Promise<Work> {
  for (const source of Object.values(pictures)) {
    if (source.type !== "file") continue;
    const file = await promisifyRequest(
      records.get(fileKey(source.id)) as IDBRequest<StoredFile | undefined>,
    );
    source.blob = file instanceof Blob ? file : new Blob(file ? [file] : []);
  }
  return { pictures, recipe };
}

const recordIn = (records: IDBObjectStore): Promise<Saved | undefined> =>
  promisifyRequest(records.get(WORK) as IDBRequest<Saved | undefined>);

const warn = (text: string): void => notify({ tone: "error", text, stays: true });

function stopForNewerFormat(): null {
  saves = false;
  warn(t("storage.newer"));
  return null;
}

export async function loadWork(): Promise<Work | null> {
  try {
    return await store("readonly", async (records) => {
      const saved = await recordIn(records);
      knownWriter = saved?.writer;
      if (!saved) return null;
      return isReadable(saved) ? withFiles(saved, records) : stopForNewerFormat();
    });
  } catch {
    return null; // storage is blocked; the first edit will say so
  }
}

/** Gives the work that another tab had put there since, if any. Files are kept apart, and written once. */
function write({ pictures, recipe }: Work): Promise<Work | null> {
  return store("readwrite", async (records) => {
    const before = await recordIn(records);
    if (before && !isReadable(before)) return stopForNewerFormat();
    const displaced =
      before && ![knownWriter, writer].includes(before.writer) ? await withFiles(before, records) : null;
    const files = new Map<IDBValidKey, Blob>();
    const sources = Object.entries(pictures).map(([name, source]): [string, object] => {
      if (source.type !== "file") return [name, source];
      const { blob, ...rest } = source;
      files.set(fileKey(source.id), blob);
      return [name, rest];
    });
    records.put({ format: FORMAT, writer, recipe, pictures: Object.fromEntries(sources) }, WORK);
    for (const key of await promisifyRequest(records.getAllKeys())) {
      if (key !== WORK && !files.delete(key)) records.delete(key);
    }
    for (const [key, blob] of files) records.put(bytesOf?.get(blob) ?? blob, key);
    await promisifyRequest(records.transaction);
    return displaced;
  });
}

async function save(current: Work): Promise<Work | null> {
  for (const source of Object.values(current.pictures)) {
    if (source.type === "file" && bytesOf && !bytesOf.has(source.blob))
      bytesOf.set(source.blob, await source.blob.arrayBuffer());
  }
  return write(current).catch((error: unknown) => {
    if (bytesOf) throw error;
    bytesOf = new WeakMap();
    return save(current);
  });
}

export function startAutosave(onSaved: () => void): void {
  const tabs = new BroadcastChannel(NAME);
  const offer = (text: string, label: string, run: () => void): void =>
    notify({ tone: "info", text, action: { label, run }, stays: true });
  const attempt = async (current: Work): Promise<void> => {
    try {
      const displaced = await save(current);
      if (!saves) return;
      tabs.postMessage(writer);
      if (displaced) offer(t("storage.displaced"), t("storage.openOther"), () => commit(displaced));
      if (isEdited.peek()) onSaved();
    } catch {
      if (saves) warn(t("storage.failed"));
      saves = false;
    }
  };
  /** One write at a time, so that an earlier one never lands last. */
  const keep = (current: Work): void => void (saving = saving.then(() => attempt(current)));
  let toldOf: unknown;
  tabs.onmessage = ({ data }) => {
    if (!isEdited.peek() || data === toldOf) return;
    toldOf = data;
    offer(t("storage.otherTab"), t("storage.keepThis"), () => keep(work.value));
  };
  effect(() => {
    if (!isEdited.value || !saves) return;
    toldOf = null;
    keep(work.value);
  });
}

/** Whether a reload would bring back what is on screen. */
export async function isWorkSaved(): Promise<boolean> {
  await saving;
  if (!isEdited.peek()) return true;
  return saves && (await store("readonly", recordIn))?.writer === writer;
}
