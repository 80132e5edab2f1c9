// Generated from pysrc/morpholab/bridge by `python3 -m tools.protocol`. Do not edit.

/** What the page can ask of Python. */
export interface Requests {
  /** For each path, the name of its results without a suffix. */
  batch_stems: {
    args: {
      paths: string[];
    };
    reply: string[];
  };
  /** Start on this file, and count its frames. Needs `files`: [file]. */
  batch_open: {
    args: {
      id: string;
    };
    reply: number;
  };
  /** One frame's result; null if the worker is new, and the file must be opened again. Needs `pictures`. */
  batch_frame: {
    args: {
      recipe: Recipe;
      id: string;
      path: string;
      stem: string;
      suffix: string;
      frame: number;
      frames: number;
    };
    reply: FrameResult | null;
  };
  /** End the batch, and write its table of measurements. */
  batch_table: {
    args: {
      rows: MeasuredRow[];
    };
    reply: NamedResult;
  };
  /**
   * Check the step's laws. `marked` is the id of the law to draw; null for the first that fails. Needs
   * `pictures`.
   */
  laws: {
    args: {
      recipe: Recipe;
      step: string;
      marked: string | null;
    };
    reply: LawReport;
  };
  /**
   * Compare the step with other libraries. `marked` is the one to draw; null for the first that differs.
   * Needs `pictures`.
   */
  libraries: {
    args: {
      recipe: Recipe;
      step: string;
      marked: string | null;
    };
    reply: LibraryReport;
  };
  /** Give the engine the outcome of a `CodeRun`. Needs `files`: [file]. */
  take_outcome: {
    args: {
      key: string;
      notes: Message[];
      error: Message | null;
    };
    reply: null;
  };
  /** Run a Python step. Its input and its result are .npy files. Needs `files`: [file]. */
  sandbox_step: {
    args: {
      code: string;
    };
    reply: FileWithNotes;
  };
  /** Run the script of an `ExportCheck`, and return its result as .npy. Needs `files`: [...files]. */
  sandbox_script: {
    args: {
      code: string;
      names: string[];
      result: string;
    };
    reply: Uint8Array<ArrayBuffer>;
  };
  /** The recipe as a Python script or a notebook. Needs `pictures`. */
  export_python: {
    args: {
      recipe: Recipe;
      library: "morpholab" | "scikit-image";
      notebook: boolean;
    };
    reply: ExportedCode;
  };
  /** One of the pictures, as .npy. Needs `pictures`. */
  export_picture: {
    args: {
      name: string;
    };
    reply: Uint8Array<ArrayBuffer>;
  };
  /** Start to check the exported script. `sandbox_script` and `finish_check` follow. Needs `pictures`. */
  prepare_check: {
    args: {
      recipe: Recipe;
    };
    reply: ExportCheck;
  };
  /** Compare the script's result with the recipe's. Needs `pictures`. Needs `files`: [file]. */
  finish_check: {
    args: {
      recipe: Recipe;
    };
    reply: ExportCheckResult;
  };
  /** Compute a lesson's figure. `show` names the pictures and steps to draw. Needs `pictures`. */
  figure: {
    args: {
      recipe: Recipe;
      show: string[];
    };
    reply: FigurePreview;
  };
  question: {
    args: {
      id: string;
      seed: number;
    };
    reply: Question;
  };
  /** Mark a student's answer. */
  answer: {
    args: {
      id: string;
      seed: number;
      given: AnswerSteps | CodeOutputs | Matrix | string;
    };
    reply: Feedback;
  };
  /** Call the function `name` of a student's code with each list of arguments. */
  sandbox_cases: {
    args: {
      code: string;
      name: string;
      cases: (boolean | number)[][][][];
    };
    reply: CaseResults;
  };
  /** Read a picture, and keep it under `id` for later requests. Needs `files`: [file]. */
  open_picture: {
    args: {
      id: string;
      frame?: number;
      reduction?: number;
    };
    reply: OpenedPicture;
  };
  /** The cells of a pasted mask or structuring element. */
  read_matrix: {
    args: {
      text: string;
    };
    reply: string[][];
  };
  /** Needs `files`: [file]. */
  read_recipe: {
    args: Record<string, never>;
    reply: StoredRecipe;
  };
  /**
   * `window.morpholab.run`: the library's own `run`, timed, with no cache. Needs `files`: [recipe, file,
   * ...further].
   */
  run_fresh: {
    args: {
      names: string[];
    };
    reply: RunResult;
  };
  /** An embed's result, for its parent. Needs `pictures`. */
  result: {
    args: {
      recipe: Recipe;
    };
    reply: HostResult;
  };
  homework_courses: {
    args: Record<string, never>;
    reply: CourseChoice[];
  };
  /** Read a student's answer. A set of coordinates is drawn on a frame with that size and first numbers. */
  homework_read: {
    args: {
      text: string;
      course: string;
      size: Size;
      first: Pixel;
    };
    reply: GivenReading;
  };
  /** `earlier` names the givens to keep on the sheet while the formula has a mistake. */
  homework_solve: {
    args: {
      exercise: Exercise;
      earlier: Record<string, GivenRole>;
    };
    reply: WorkedSheet;
  };
  /** The calculation of one cell of the result whose text is `at`. */
  homework_explain: {
    args: {
      exercise: Exercise;
      at: string;
      cell: Pixel;
    };
    reply: CellCalculation;
  };
  /** Mark a student's answer for the result whose text is `at`. */
  homework_check: {
    args: {
      exercise: Exercise;
      at: string;
      answer: string;
    };
    reply: AnswerVerdict;
  };
  /** Read the grid in a screenshot. Needs `files`: [file]. */
  homework_figure: {
    args: Record<string, never>;
    reply: ReadFigure;
  };
  /** Why one pixel of a step's result has its value. Needs `pictures`. */
  explain: {
    args: {
      recipe: Recipe;
      step: string;
      pixel: Pixel;
    };
    reply: PixelExplanation;
  };
  /** One state of a step; or, if it has none, the steps that do. Needs `pictures`. */
  play: {
    args: {
      recipe: Recipe;
      step: string;
      frame: number;
      highlights: boolean;
    };
    reply: IterationState | NotIterative;
  };
  /** Run ahead for a moment, to find how many states there are. Needs `pictures`. */
  count_states: {
    args: {
      recipe: Recipe;
      step: string;
    };
    reply: StateCount;
  };
  /** The step's states as a GIF, at `speed` states a second. Needs `pictures`. */
  animation: {
    args: {
      recipe: Recipe;
      step: string;
      highlights: boolean;
      speed: number;
    };
    reply: AnimationFile;
  };
  /**
   * The file for one step's result (null for the recipe's), with notes on what the format cannot hold. Needs
   * `pictures`.
   */
  export: {
    args: {
      recipe: Recipe;
      step: string | null;
      suffix: string;
    };
    reply: FileWithNotes;
  };
  /** The recipe's result as a matrix in text. Needs `pictures`. */
  export_text: {
    args: {
      recipe: Recipe;
      notation: "text" | "numpy" | "matlab" | "latex";
    };
    reply: string;
  };
  /** A figure with one panel for each label. Needs `pictures`. */
  export_figure: {
    args: {
      recipe: Recipe;
      labels: FigureLabel[];
    };
    reply: string;
  };
  about: {
    args: Record<string, never>;
    reply: Versions;
  };
  /**
   * Run the recipe as far as it goes, and draw the chosen step. `adapt` adds missing conversion steps. `held`
   * has the keys of the layers that the page holds already. Needs `pictures`.
   */
  view: {
    args: {
      recipe: Recipe;
      adapt: boolean;
      options: ViewOptions;
      held: string[];
    };
    reply: SceneReply;
  };
  /** What a cell of a Hough step's accumulator stands for, or where a pixel votes. Needs `pictures`. */
  probe: {
    args: {
      recipe: Recipe;
      step: string;
      cell: Pixel | null;
      pixel: Pixel | null;
    };
    reply: Probe | null;
  };
}

/** The recipe with the conversion steps that it lacked. */
export interface AdaptedRecipe {
  recipe: Recipe;
  notes: Message[];
  /** The id of an added threshold that takes light pixels as objects, although the background is light. */
  doubtful: string | null;
}

export interface AnimationFile {
  /** A GIF. */
  file: Uint8Array<ArrayBuffer>;
  /** Set if states were left out. */
  note: Message | null;
}

export type AnswerSteps = [op: string, element: string][];

export interface AnswerVerdict {
  isRight: boolean;
  wrong: Pixel[];
  heading: Message;
  /** The likely causes, and the courses in which the answer would be right. */
  messages: Message[];
}

export interface Axis {
  title: string;
  first: number;
  last: number;
}

export interface CaseResults {
  outputs: CodeOutputs;
  notes: Message[];
}

export interface CellCalculation {
  heading: Message;
  note: Message | null;
  stages: Stage[];
}

export interface CheckReport {
  marks: MarkedDifference | null;
  /** The operations that have this kind of check. */
  operations: string[];
}

/** What a student's function returned for each test case; null where that was not a small matrix. */
export type CodeOutputs = (Matrix | null)[];

/** A Python step that the page must run in the sandbox. */
export interface CodeRun {
  key: string;
  code: string;
  /** The step's input, as .npy. */
  file: Uint8Array<ArrayBuffer>;
}

export interface CodeRunNeeded {
  code: CodeRun;
}

/** Two pictures in one drawing. */
export interface Composite {
  key: string;
  type: "sets" | "values" | "overlay";
  drawing: Drawing;
  /** How many pixels were added (sets), became lighter (values), or lie over the picture (overlay). */
  gained: number;
  lost: number;
}

export interface CourseChoice {
  id: string;
  title: Message;
  firstIndex: number;
  conventions: CourseConvention[];
}

export interface CourseConvention {
  topic: Message;
  value: Message;
  isChecked: boolean;
}

export interface CurvesLayer extends Outlines {
  key: string;
}

/** How many pixels differ, and the first of them with its channels on each side. */
export interface Difference {
  count: number;
  pixel: Pixel;
  left: Float64Array;
  right: Float64Array;
}

/** 8-bit pixels: palette indices, or RGB if there is no palette. */
export interface Drawing {
  size: Size;
  pixels: Uint8Array;
  palette: Uint8Array | null;
}

/** A structuring element, for the editor. */
export interface ElementCells {
  shape: Size;
  origin: Pixel;
  /** In raster order: 1, 0 and NaN for "either"; or heights, with NaN outside. A list has null for NaN. */
  cells: (number | null)[] | Float64Array;
  flat: boolean;
}

export interface ErrorReply {
  error: Problem;
  /** True if the worker ran out of memory and must be replaced. */
  spent?: boolean;
}

export interface Exercise {
  formula: string;
  course: string;
  /** Each as it was typed. It may hold names that the formula no longer uses. */
  givens: Record<string, string>;
}

export type ExerciseAnswer = AnswerSteps | Matrix | string;

/** An exercise's step with its pictures, for a link to the workbench. */
export interface ExerciseWork {
  input: TypedPicture;
  otherPictures: Record<string, TypedPicture>;
  recipe: Recipe;
}

export interface Explanation {
  heading: Message;
  /** Whether the value was computed from the definition, and not read from the operation's result. */
  isWorkedOut: boolean;
  stages: Stage[];
}

/** The exported scikit-image script without its file handling, and the pictures to run it on. */
export interface ExportCheck {
  code: string;
  /** The variable that holds each of `files`. */
  names: string[];
  /** The variable that holds the result. */
  result: string;
  files: Uint8Array<ArrayBuffer>[];
}

export interface ExportCheckResult {
  /** How many of the `total` pixels differ. */
  count: number;
  total: number;
  /** The first few that differ. */
  pixels: Pixel[];
}

export interface ExportedCode {
  text: string;
  notes: Message[];
}

export interface Feedback {
  isRight: boolean;
  message: Message;
  wrong: Pixel[];
  panels: TitledPanel[];
  /** Explains the first wrong cell. */
  explanation: Explanation | null;
  work: ExerciseWork | null;
}

/** `name` is a picture's name or a step's id. */
export type FigureLabel = [name: string, title: string, caption: string];

export interface FigurePanel extends PanelContent {
  /** The picture's name or the step's id. */
  name: string;
}

/** A computed figure. Lessons store it as JSON, so it holds no typed array and its keys must stay. */
export interface FigurePreview {
  panels: FigurePanel[];
  steps: Record<string, FigureStep>;
  notes: Message[];
  /** The one number that the lesson's text can quote. */
  value: string;
  /** Whether the recipe's result is that number. */
  isNumber: boolean;
  table: TablePreview | null;
}

/** What the controls of a figure's step need. */
export interface FigureStep {
  elements: Record<string, ElementCells>;
  inputScale: Scale;
}

export interface FileWithNotes {
  file: Uint8Array<ArrayBuffer>;
  notes: Message[];
}

/** What an answer form needs, such as its choices. */
export interface FormDetails {
  origin?: [number, number];
  operations?: string[];
  elements?: string[];
  /** The largest number of steps allowed. */
  most?: number;
  /** The code that the student starts from. */
  start?: string;
  /** The name of the function to write. */
  name?: string;
  /** The function's arguments for each test case. Each argument is a matrix. */
  cases?: (boolean | number)[][][][];
}

export interface FrameResult extends NamedResult {
  rows: MeasuredRow[];
  notes: Message[];
}

export interface GivenReading {
  /** null if the text is empty or cannot be read. */
  value: SheetMatrix | SheetNumber | SheetTable | null;
  /** Whether the text marks the origin. If not, the course chooses it. */
  hasMark: boolean;
  notes: Message[];
  problem: Message | null;
}

export type GivenRole = "picture" | "element" | "mask" | "template" | "points" | "histogram" | "number";

/** A window of a picture, a structuring element or a mask. */
export interface Grid {
  title: Message;
  shape: Size;
  /** null if there are too many cells to read. */
  texts: string[][] | null;
  /** For each cell: 0 if it is not used, 1 if it is used, 2 if it decides the result. */
  roles: Uint8Array;
  origin: Pixel;
  /** Where a window's top left cell lies in the picture. */
  corner: Pixel | null;
  /** 1 for each cell beyond the picture's border. */
  outside: Uint8Array | null;
}

/** Sent in place of a layer that the page holds already. */
export interface HeldLayer {
  key: string;
  /** The key under which the page holds it. If that is not `key`, only the histogram has changed. */
  heldKey: string;
  histogram?: Histogram | null;
}

/** Bin i starts at `low + i * width`. */
export interface Histogram {
  low: number;
  width: number;
  channels: Matrix;
}

/** A recipe's result, for a host page. Its keys are public: see docs/embedding.md. */
export interface HostResult {
  shape: PictureShape;
  dtype: string;
  notes: string[];
  data: PixelValues;
  /** The measurement, if the recipe ends in one. */
  value: unknown;
}

/** The state that was asked for, or the nearest that Python has reached so far. */
export interface IterationState {
  number: number;
  count: StateCount;
  caption: Message;
  rule: Message | null;
  template: Template | null;
  layer: Layer;
  legend: LegendEntry[];
  curves: Outlines;
  /** Curves drawn in grey behind the result. */
  guide: Outlines;
  /** Curves to highlight. */
  focus: Outlines;
  /** Points to circle. */
  points: [row: number, column: number][];
  votes: Votes | null;
  /** Curves to highlight in the accumulator. */
  trail: Outlines;
}

/** A reason why a law fails. */
export interface LawCause {
  text: Message;
  /** Parameter values with which the law holds. Empty if there are none. */
  params: MeasuredRow;
}

export interface LawCheck {
  id: string;
  title: Message;
  meaning: Message;
  statement: string;
  /** False for a property that this operation does not have in general. */
  isLaw: boolean;
  causes: LawCause[];
  difference: Difference | null;
}

export interface LawReport extends CheckReport {
  rows: LawCheck[];
}

/** A picture with its values and its drawing. */
export interface Layer extends PictureSummary {
  /** Changes whenever the content does. */
  key: string;
  /** Whether objects are drawn light or dark. */
  objects: "light" | "dark";
  values: PixelValues;
  drawing: Drawing;
  histogram: Histogram | null;
}

export interface LayersReply {
  before: HeldLayer | Layer;
  after: HeldLayer | Layer;
  composite: Composite | HeldLayer | null;
  table: HeldLayer | Table | null;
  curves: CurvesLayer | HeldLayer | null;
  votes: HeldLayer | Votes | null;
}

export interface LegendEntry {
  colour: [red: number, green: number, blue: number];
  text: Message;
}

export interface LibraryCheck {
  library: string;
  code: string;
  /** Why the library's result differs, by the name of the convention. */
  causes: Record<string, Message>;
  difference: Difference | null;
}

export interface LibraryNeeded {
  /** The name of a library to install before asking again. */
  library: string;
}

export interface LibraryReport extends CheckReport {
  rows: LibraryCheck[];
}

/** One side of a comparison, with the differing pixels drawn over it. */
export interface MarkedDifference {
  /** The law's id or the library's name. */
  name: string;
  layer: Layer;
  drawing: Drawing | null;
  count: number;
  circled: Pixel[];
}

export type Matrix = number[][];

/** A row of the batch's table. Its columns depend on the recipe's last measurement. */
export type MeasuredRow = Record<string, unknown>;

/** An English template and its values, kept apart so that the page can translate the template. */
export interface Message {
  template: string;
  values: Record<string, Message | string>;
}

export interface NamedResult {
  name: string;
  file: Uint8Array<ArrayBuffer>;
}

export interface NotIterative {
  /** The ids of the recipe's steps that can be played. */
  iterativeSteps: string[];
}

export interface OpenedPicture {
  summary: PictureSummary;
  /** Before any reduction. */
  size: Size;
  frames: number;
  darkObjects: boolean;
  /** The cells of a text file that is small enough to edit. */
  typed: string[][] | null;
  notes: Message[];
}

/** Several curves in one array. */
export interface Outlines {
  /** Row, column, row, column... of one curve after another. */
  points: Float64Array;
  /** The number of points in each curve. */
  sizes: number[];
  closed: boolean[];
}

/** A small picture has `texts` and `shades`; any other has `image`. */
export interface PanelContent {
  size: Size;
  texts?: string[][];
  /** How strongly each cell is filled, from 0 to 1. */
  shades?: Matrix;
  origin?: Pixel;
  /** WebP in base64. */
  image?: string;
  /** Curves to draw over it, as an SVG path. */
  path?: string;
}

export interface PictureNeeded {
  /** The id of a picture to open before asking again. */
  missing: string;
}

export type PictureShape = Size | [rows: number, columns: number, channels: number];

export interface PictureSummary {
  shape: PictureShape;
  dtype: string;
  kind: "binary" | "grey" | "colour" | "labels";
  scale: Scale;
  /** A data: URL. */
  thumbnail: string;
}

export type Pixel = [row: number, column: number];

export interface PixelExplanation extends Explanation {
  pixel: Pixel;
}

/** A picture's values in raster order, in the typed array that matches its dtype. */
export type PixelValues = ArrayLike<number | bigint>;

export interface PrintedLine {
  text: string;
  tex: string;
}

/** What to draw when the pointer is on a pixel or on an accumulator's cell. */
export interface Probe {
  /** Curves on the picture. */
  picture: Outlines;
  /** Curves on the accumulator. */
  votes: Outlines;
  measures: Record<string, number>;
}

/** A user's mistake, and where it is. */
export interface Problem {
  message: Message;
  /** The place and the message in English, as the Python package reports them. */
  text: string;
  /** Counted from 1. */
  step: number | null;
  operation: string | null;
  parameter: string | null;
  /** Set if Python cannot read a file that the browser may be able to decode. */
  mediaType: string | null;
}

export interface Question extends FormDetails {
  prompt: Message;
  panels: TitledPanel[];
  form: "paint" | "numbers" | "text" | "choice" | "steps" | "code";
  /** The size of the answer, if that is a matrix. */
  size: Size | null;
  solution: ExerciseAnswer;
  solutionPanel: PanelContent | null;
  work: ExerciseWork | null;
}

export interface ReadFigure {
  cells: string[][];
  origin: Pixel | null;
  /** The grid's part of the figure, straightened, as WebP in base64. */
  image: string;
  notes: Message[];
}

/** A recipe in the page, where every step has an id. */
export interface Recipe {
  format: 1;
  objects: "light" | "dark";
  steps: Step[];
}

export type Reply = CodeRunNeeded | ErrorReply | LibraryNeeded | PictureNeeded | ResultReply;

export interface ResultReply {
  /** The reply that the request declares. */
  result: unknown;
}

export interface RowCount {
  rows: number;
}

export interface RunResult extends HostResult {
  milliseconds: number;
}

/** The values at the two ends of the colours that show a picture. */
export interface Scale {
  type: "binary" | "linear" | "diverging" | "map" | "labels";
  low: number;
  high: number;
}

export interface SceneReply {
  pictures: Record<string, PictureSummary>;
  steps: StepState[];
  error: Problem | null;
  /** Whether adding a conversion step would remove the error. */
  convertible: boolean;
  /** The id of the step that `layers` shows. */
  shown: string | null;
  layers: LayersReply;
  adapted: AdaptedRecipe | null;
}

export interface SheetGiven extends GivenReading {
  name: string;
  role: GivenRole;
}

export interface SheetMatrix {
  type: "binary" | "unsigned" | "signed";
  size: Size;
  /** Exact, with * for undefined. Empty if the matrix is too large to show. */
  cells: string[][];
  /** The numbers of its first row and first column. */
  first: Pixel;
  origin: Pixel | null;
}

export interface SheetNumber {
  type: "number";
  text: string;
}

export interface SheetProblem {
  message: Message;
  /** Its place in the formula, in code points. */
  span: [number, number] | null;
}

export interface SheetResult {
  step: string;
  text: string;
  tex: string;
  name: string | null;
  value: SheetValue;
}

export interface SheetTable {
  type: "table";
  titles: Message[];
  cells: string[][];
  /** Of all rows. `cells` may hold only the first ones. */
  count: number;
}

export type SheetValue = SheetMatrix | SheetNumber | SheetTable;

export interface SheetWork {
  pictures: Record<string, TypedPicture>;
  recipe: Recipe;
}

export type Size = [rows: number, columns: number];

export interface Stage {
  title: Message;
  /** A plain string is a formula. */
  lines: (Message | string)[];
  grids: Grid[];
  /** Another pixel that the lines refer to. */
  target: Pixel | null;
}

export interface StateCount {
  /** How many states have been found so far. */
  known: number;
  /** null until the last state has been found. */
  total: number | null;
  /** Whether `count_states` could find more. */
  canCountMore: boolean;
}

export interface Step {
  id: string;
  op: string;
  params?: MeasuredRow;
  inputs?: string[];
  enabled?: boolean;
}

/** The optional keys are absent if the step did not run. */
export interface StepState {
  id: string;
  /** By the name of the parameter. */
  elements: Record<string, ElementCells>;
  inputScale?: Scale;
  inputHistogram?: Histogram;
  summary?: PictureSummary;
  notes?: Message[];
  measured?: RowCount | number | null;
}

export interface StoredRecipe {
  format: 1;
  objects: "light" | "dark";
  steps: StoredStep[];
}

/** A step in a recipe file, where the id is optional. */
export interface StoredStep {
  id?: string;
  op: string;
  params?: MeasuredRow;
  inputs?: string[];
  enabled?: boolean;
}

export interface Table {
  key: string;
  columns: TableColumn[];
  /** The columns to plot against the first. */
  curves: string[];
  /** What a row stands for in the picture. The column "label" or "curve" says which one. */
  rows: "objects" | "curves" | null;
  /** Whether the step's value is the curves themselves, which can be saved as SVG. */
  isVector: boolean;
}

export interface TableColumn {
  name: string;
  title: string;
  values: Float64Array | string[];
}

export interface TablePreview {
  titles: string[];
  /** Only the first few of `count` rows. */
  rows: string[][];
  count: number;
}

export interface Template {
  /** Each cell is 1, 0 or x. */
  rows: string[];
  origin: Pixel;
}

export interface TitledPanel extends PanelContent {
  title: Message;
}

/** A picture written as text: a grid of 0 and 1, or a matrix of numbers. */
export interface TypedPicture {
  type: "grid" | "matrix";
  rows: string[];
}

export interface Versions {
  python: string;
  numpy: string;
  kernels: "simd" | "numpy";
}

export interface ViewOptions {
  /** The id of the step to show; null for the recipe's result. */
  step: string | null;
  /** Which picture to show as "before". */
  baseline: "original" | "previous";
  composite: "changes" | "overlay" | null;
  histogram: boolean;
  stretch: boolean;
  /** The id of a step whose form shows the histogram of its input. */
  inputHistogramOf: string | null;
}

/** A Hough accumulator. */
export interface Votes {
  key: string;
  drawing: Drawing;
  /** In cells, as `peaks` and probes are. The drawing may be smaller. */
  size: Size;
  axes: [rows: Axis, columns: Axis];
  /** The votes that a cell needs in order to count. */
  cutoff: number;
  /** The votes of the highest cell. */
  top: number;
  peaks: Pixel[];
}

export interface WorkedSheet {
  /** The formula in its standard spelling, once it has been worked out. */
  lines: PrintedLine[];
  givens: SheetGiven[];
  /** Empty while a given is missing, or something has a problem. */
  results: SheetResult[];
  notes: Message[];
  problem: SheetProblem | null;
  work: SheetWork | null;
}
