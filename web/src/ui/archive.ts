import { Zip, ZipPassThrough } from "fflate";

/** Past these a zip needs its 64-bit form; room is left for one more result and the table. */
const [MAX_BYTES, MAX_ENTRIES] = [3e9, 65_000];

/** A zip that grows as blobs, which the browser may keep on disk. */
export class Archive {
  private readonly parts: Blob[] = [];
  private readonly zip = new Zip((error, data) => {
    if (error) throw error;
    this.parts.push(new Blob([data]));
  });
  private bytes = 0;
  private entries = 0;

  get isFull(): boolean {
    return this.bytes > MAX_BYTES || this.entries >= MAX_ENTRIES;
  }

  add(name: string, data: Uint8Array): void {
    const entry = new ZipPassThrough(name);
    this.zip.add(entry);
    entry.push(data, true);
    this.bytes += data.length;
    this.entries++;
  }

  finish(): Blob {
    this.zip.end();
    return new Blob(this.parts);
  }
}
