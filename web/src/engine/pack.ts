export type Files = Record<string, Uint8Array<ArrayBuffer>>;

/** The files of a pack; tools/packs.py describes the format. */
export const unpack = async (pack: Blob): Promise<Files> => filesIn(await inflate(pack));

/** Into one buffer of the size that a gzip file ends with. Joining the pieces afterwards would hold all twice. */
export async function inflate(pack: Blob): Promise<ArrayBuffer> {
  const bytes = new Uint8Array(new DataView(await pack.slice(-4).arrayBuffer()).getUint32(0, true));
  const pieces = pack.stream().pipeThrough(new DecompressionStream("gzip")).getReader();
  for (let at = 0; ;) {
    const { done, value } = await pieces.read();
    if (done) return bytes.buffer;
    bytes.set(value, at);
    at += value.length;
  }
}

const FILE_HEADER = 0x04034b50;

/** Views into a zip without compression. A zip library would copy them, and SciPy alone has 48 MB. */
export function filesIn(zip: ArrayBuffer): Files {
  const [files, numbers, names] = [{} as Files, new DataView(zip), new TextDecoder()];
  for (let at = 0; numbers.getUint32(at, true) === FILE_HEADER;) {
    const [size, nameSize] = [numbers.getUint32(at + 18, true), numbers.getUint16(at + 26, true)];
    const start = at + 30 + nameSize + numbers.getUint16(at + 28, true);
    files[names.decode(new Uint8Array(zip, at + 30, nameSize))] = new Uint8Array(zip, start, size);
    at = start + size;
  }
  return files;
}

export function fileOf(files: Files, name: string): Uint8Array<ArrayBuffer> {
  const file = files[name];
  if (!file) throw new Error(`The pack has no ${name}`);
  return file;
}
