/** The files that the user chose or dropped, with their paths inside any folder. */

export interface NamedFile {
  path: string;
  file: Blob;
}

const CLUTTER = /(^|\/)(\.|(thumbs\.db|desktop\.ini)$)/i;

function tidied(files: NamedFile[]): NamedFile[] {
  const { compare } = new Intl.Collator("en", { numeric: true });
  return files
    .filter(({ path }) => !(path.includes("/") && CLUTTER.test(path)))
    .sort((one, other) => compare(one.path, other.path));
}

export const chosenFiles = (files: File[]): NamedFile[] =>
  tidied(files.map((file) => ({ path: file.webkitRelativePath || file.name, file })));

/** To be called during the event, after which the browser takes the entries back. */
export async function droppedFiles(data: DataTransfer): Promise<NamedFile[]> {
  const found = Array.from(data.items, async (item) => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    return entry?.isDirectory ? filesIn(entry) : file ? [{ path: file.name, file }] : [];
  });
  return tidied((await Promise.all(found)).flat());
}

async function filesIn(entry: FileSystemEntry): Promise<NamedFile[]> {
  if (entry.isFile) {
    const file = await new Promise<File>((done, fail) => (entry as FileSystemFileEntry).file(done, fail));
    return [{ path: entry.fullPath.slice(1), file }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const files: NamedFile[][] = [];
  for (;;) {
    // It gives a hundred at a time.
    const some = await new Promise<FileSystemEntry[]>((done, fail) => reader.readEntries(done, fail));
    if (some.length === 0) return files.flat();
    for (const inner of some) files.push(await filesIn(inner));
  }
}
