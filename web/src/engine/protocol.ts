/** The requests and replies of pysrc/morpholab/bridge. */
import type { Message } from "../i18n";

export type Polarity = "light" | "dark";

export interface Step {
  id: string;
  op: string;
  params?: Record<string, unknown>;
  inputs?: string[];
  enabled?: boolean;
}

export interface Recipe {
  format: 1;
  objects: Polarity;
  steps: Step[];
}

/** A recipe as a file may hold it: steps need no id there. */
export type StoredRecipe = Omit<Recipe, "steps"> & { steps: (Omit<Step, "id"> & { id?: string })[] };

export type Values = ArrayLike<number | bigint>;
export type Size = [rows: number, columns: number];

export interface Problem {
  message: Message;
  /** The whole of it in English, as the library words it. */
  text: string;
  step: number | null;
  operation: string | null;
  parameter: string | null;
  /** Of a file that the browser may be able to decode. */
  mediaType: string | null;
}

export interface Scale {
  type: "binary" | "linear" | "diverging" | "map" | "labels";
  low: number;
  high: number;
}

export interface Summary {
  shape: [...Size, channels?: number];
  dtype: string;
  kind: "binary" | "grey" | "colour" | "labels";
  scale: Scale;
  thumbnail: string;
}

/** 8-bit pixels: palette indices, or RGB if there is no palette. */
export interface Drawing {
  size: Size;
  pixels: Uint8Array;
  palette: Uint8Array | null;
}

export interface Histogram {
  low: number;
  width: number;
  channels: number[][];
}

export interface Layer extends Summary {
  key: string;
  /** Which pixels count as objects, as they are drawn. */
  objects: Polarity;
  values: Values;
  drawing: Drawing;
  histogram: Histogram | null;
  /** The key of a layer that the page holds and that differs only in its histogram. Nothing else is then sent. */
  like?: string;
}

export interface Table {
  key: string;
  columns: { name: string; title: string; values: Float64Array | string[] }[];
  /** The columns to draw against the first. */
  curves: string[];
  /** What in the picture a row stands for, by its column "label" or "curve". */
  rows: "objects" | "curves" | null;
  /** Whether the step's value is the curves themselves, which can be saved as SVG. */
  isVector: boolean;
}

/** Curves end to end, as row, column, row, column... */
export interface Outlines {
  points: Float64Array;
  sizes: number[];
  closed: boolean[];
}

/** A Hough accumulator. The drawing may be smaller than `size`, in which peaks and probes are given. */
export interface Votes {
  key: string;
  drawing: Drawing;
  size: Size;
  axes: [Axis, Axis];
  cutoff: number;
  top: number;
  peaks: Size[];
}

interface Axis {
  title: string;
  first: number;
  last: number;
}

export interface Probe {
  picture: Outlines;
  votes: Outlines;
  measures: Record<string, number>;
}

/** Two pictures in one drawing. */
export interface Composite {
  key: string;
  type: "sets" | "values" | "overlay";
  drawing: Drawing;
  gained: number;
  lost: number;
}

/** An element's grid in raster order: 1, 0 and NaN for "either"; or heights, with NaN outside. */
export interface Cells {
  shape: Size;
  origin: Size;
  cells: ArrayLike<number>;
  flat: boolean;
}

export interface StepState {
  id: string;
  elements: Record<string, Cells>;
  inputScale?: Scale;
  inputHistogram?: Histogram;
  summary?: Summary;
  notes?: Message[];
  measured?: number | { rows: number } | null;
}

export interface Scene {
  pictures: Record<string, Summary>;
  steps: StepState[];
  error: Problem | null;
  /** Whether a conversion step would put the error right. */
  convertible: boolean;
  shown: string | null;
  layers: {
    before: Layer;
    after: Layer;
    composite: Composite | null;
    table: Table | null;
    curves: (Outlines & { key: string }) | null;
    votes: Votes | null;
  };
  /** `doubtful` is the id of an added threshold that picks light objects, though the ground is light. */
  adapted: { recipe: Recipe; notes: Message[]; doubtful: string | null } | null;
}

export interface Wanted {
  step: string | null;
  baseline: "original" | "previous";
  composite: "changes" | "overlay" | null;
  histogram: boolean;
  stretch: boolean;
  levels: string | null;
}

export interface Opened {
  summary: Summary;
  /** Before any reduction. */
  size: Size;
  frames: number;
  darkObjects: boolean;
  /** The cells of a text file that is small enough to edit. */
  typed: string[][] | null;
  notes: Message[];
}

export interface RunResult {
  shape: number[];
  dtype: string;
  data: Values;
  value: unknown;
  notes: string[];
  milliseconds: number;
}

/**
 * Each method's arguments and result. Those with a recipe also take pictures, which the engine adds.
 * A feature with requests of its own adds them to this interface from its own folder.
 */
export interface Methods {
  about: [object, { python: string; numpy: string; kernels: "simd" | "numpy" }];
  open_picture: [{ id: string }, Opened];
  read_matrix: [{ text: string }, string[][]];
  read_recipe: [object, StoredRecipe];
  view: [Wanted & { recipe: Recipe; adapt: boolean; have: string[] }, Scene];
  export: [
    { recipe: Recipe; step: string | null; suffix: string },
    { file: Uint8Array<ArrayBuffer>; notes: Message[] },
  ];
  probe: [{ recipe: Recipe; step: string; cell: Size | null; pixel: Size | null }, Probe | null];
  take_outcome: [{ key: string; notes: Message[]; error: Message | null }, null];
  sandbox_step: [{ code: string }, { file: Uint8Array<ArrayBuffer>; notes: Message[] }];
  run_fresh: [{ names: string[] }, RunResult];
}

/** A Python step that the engine needs run, with its picture as .npy. */
export interface CodeRun {
  key: string;
  code: string;
  file: Uint8Array<ArrayBuffer>;
}

export type Reply =
  | { result: unknown }
  /** `spent` says that the worker ran out of memory. */
  | { error: Problem; spent?: true }
  | { missing: string }
  | { library: string }
  | { code: CodeRun };
