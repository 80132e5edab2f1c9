import { unzipSync } from "fflate";

export type Files = Record<string, Uint8Array<ArrayBuffer>>;

/** The files of a pack; tools/packs.py describes the format. */
export async function unpack(pack: Blob): Promise<Files> {
  const inflated = new Response(pack.stream().pipeThrough(new DecompressionStream("gzip")));
  return unzipSync(new Uint8Array(await inflated.arrayBuffer()));
}

export function fileOf(files: Files, name: string): Uint8Array<ArrayBuffer> {
  const file = files[name];
  if (!file) throw new Error(`The pack has no ${name}`);
  return file;
}
