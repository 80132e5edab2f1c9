/** One run of the recipe over many files. */
import { signal } from "@preact/signals";
import { ask, stopEngine } from "../../engine/engine";
import { Stopped } from "../../engine/errors";
import { withBrowserDecoding } from "../../engine/browser-decoding";
import type { MeasuredRow, Requests } from "../../engine/protocol";
import { formatMessage, t } from "../../i18n";
import type { NamedFile } from "../../state/actions/chosen-files";
import { filesOf } from "../../state/view/scene";
import { checkFileSize, newId } from "../../state/work/sources";
import { atFullSize, type Work } from "../../state/work/work";
import { Archive } from "../../ui/archive";
import { messageOf } from "../../ui/errors";

/** Which frame of which file. */
type Place = Omit<Requests["batch_frame"]["args"], "recipe" | "suffix">;

export class BatchRun {
  /** In files, with a fraction for the frames of the one under way. */
  readonly done = signal(0);
  readonly current = signal("");
  readonly saved = signal(0);
  readonly failures = signal<{ place: string; reason: string }[]>([]);
  /** How many results each remark was made about. */
  readonly notes = signal(new Map<string, number>());
  readonly zip = signal<Blob | null>(null);

  private readonly archive = new Archive();
  private readonly rows: MeasuredRow[][] = [];
  private isStopped = false;

  constructor(
    readonly files: NamedFile[],
    private readonly work: Work,
    private readonly options: { suffix: string; allFrames: boolean },
  ) {}

  /** What was done before Stop is kept. */
  async run(): Promise<void> {
    try {
      const stems = await ask("batch_stems", { paths: this.files.map(({ path }) => path) });
      for (const [index, named] of this.files.entries()) {
        await this.runFile(named, stems[index] ?? "", index);
        this.done.value = index + 1;
      }
    } catch (error) {
      if (!(error instanceof Stopped)) throw error;
    }
    this.isStopped = true;
    const table = await ask("batch_table", { rows: this.rows.flat() });
    this.archive.add(table.name, table.file);
    this.zip.value = this.archive.finish();
  }

  stop(): void {
    if (!this.isStopped) stopEngine();
    this.isStopped = true;
  }

  private async runFile({ path, file }: NamedFile, stem: string, index: number): Promise<void> {
    const place: Place = { id: newId(), path, stem, frame: 0, frames: 1 };
    const open = (): Promise<number> =>
      withBrowserDecoding(file, (bytes) => ask("batch_open", { id: place.id }, { files: [bytes] }));
    const isOpen = await this.attempt(place, async () => {
      checkFileSize(file);
      // A file that has left the disk must fail here, not in the worker.
      await file.slice(0, 1).arrayBuffer();
      const count = await open();
      if (this.options.allFrames) place.frames = count;
    });
    for (; isOpen && place.frame < place.frames; place.frame++) {
      this.done.value = index + place.frame / place.frames;
      await this.attempt(place, () => this.runFrame(place, open));
    }
  }

  private async runFrame(place: Place, open: () => Promise<number>): Promise<void> {
    const further = Object.entries(filesOf(atFullSize(this.work))).filter(([name]) => name !== "input");
    const args = { ...place, recipe: this.work.recipe, suffix: this.options.suffix };
    const run = () => ask("batch_frame", args, { pictures: Object.fromEntries(further) });
    const result = (await run()) ?? (await open().then(run));
    if (!result) throw new Error(t("batch.lost"));
    this.archive.add(result.name, result.file);
    this.rows.push(result.rows);
    const notes = new Map(this.notes.value);
    for (const note of new Set(result.notes.map(formatMessage))) notes.set(note, (notes.get(note) ?? 0) + 1);
    this.notes.value = notes;
    this.saved.value++;
  }

  private async attempt({ path, frame, frames }: Place, task: () => Promise<void>): Promise<boolean> {
    const place = frames > 1 ? t("batch.frameOf", { path, frame }) : path;
    const fail = (reason: string): void => {
      this.failures.value = [...this.failures.value, { place, reason }];
      this.rows.push([{ file: path, frame, failure: reason }]);
    };
    if (this.archive.isFull) fail(t("batch.full"));
    if (this.isStopped || this.archive.isFull) throw new Stopped();
    this.current.value = place;
    try {
      await task();
      return true;
    } catch (error) {
      if (error instanceof Stopped) throw error;
      fail(messageOf(error));
      return false;
    }
  }
}
