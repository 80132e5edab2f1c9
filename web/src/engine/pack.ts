import { unzipSync } from "fflate";

export type Files = Record<string, Uint8Array<ArrayBuffer>>;

/** The files of a pack; tools/packs.py describes the format. */
export const unpack = async (pack: Blob): Promise<Files> => filesIn(await inflate(pack));

export const inflate = (pack: Blob): Promise<ArrayBuffer> =>
  new Response(pack.stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();

export const filesIn = (zip: ArrayBuffer): Files => unzipSync(new Uint8Array(zip));

export function fileOf(files: Files, name: string): Uint8Array<ArrayBuffer> {
  const file = files[name];
  if (!file) throw new Error(`The pack has no ${name}`);
  return file;
}
