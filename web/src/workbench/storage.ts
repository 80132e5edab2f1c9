/** Keeps the work across a reload, in IndexedDB. docs/recipes.md describes the record. */
import { effect } from "@preact/signals";
import { createStore, get, promisifyRequest } from "idb-keyval";
import { site } from "../engine/catalogue";
import { t } from "../i18n";
import { complain } from "./notices";
import { isEdited, work, type Work } from "./work";

const FORMAT = 1;
const WORK = "work";
const store = createStore("morpholab", "workbench");
const fileKey = (id: string): string => `file:${id}`;

/** False once saving has failed, or would overwrite what a later version saved. */
let saves = true;

export async function loadWork(): Promise<Work | null> {
  try {
    const saved = await get<Work & { format: number }>(WORK, store);
    if (!saved) return null;
    const isKnown = (step: { op: string }): boolean => site.operations.some(({ id }) => id === step.op);
    if (saved.format !== FORMAT || !saved.recipe.steps.every(isKnown)) {
      saves = false;
      complain(t("storage.newer"));
      return null;
    }
    for (const source of Object.values(saved.pictures)) {
      if (source.type === "file") source.blob = (await get<Blob>(fileKey(source.id), store)) ?? new Blob();
    }
    return { pictures: saved.pictures, recipe: saved.recipe };
  } catch {
    return null; // storage is blocked; the first edit will say so
  }
}

/** Files are kept apart, so that moving a slider does not write the picture again. */
function save({ pictures, recipe }: Work): Promise<unknown> {
  return store("readwrite", (records) => {
    const files = new Map<IDBValidKey, Blob>();
    const sources = Object.entries(pictures).map(([name, source]): [string, object] => {
      if (source.type !== "file") return [name, source];
      const { blob, ...rest } = source;
      files.set(fileKey(source.id), blob);
      return [name, rest];
    });
    records.put({ format: FORMAT, recipe, pictures: Object.fromEntries(sources) }, WORK);
    const stored = records.getAllKeys();
    stored.onsuccess = () => {
      for (const key of stored.result) if (key !== WORK && !files.delete(key)) records.delete(key);
      for (const [key, blob] of files) records.put(blob, key);
    };
    return promisifyRequest(records.transaction);
  });
}

export function keepWork(onSaved: () => void): void {
  const attempt = async (current: Work): Promise<void> => {
    try {
      await save(current);
      if (isEdited.peek()) onSaved();
    } catch {
      if (saves) complain(t("storage.failed"));
      saves = false;
    }
  };
  effect(() => {
    if (isEdited.value && saves) void attempt(work.value);
  });
}
