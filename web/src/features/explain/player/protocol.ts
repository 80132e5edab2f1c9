/** The requests of pysrc/morpholab/bridge/player.py. */
import type { Layer, Outlines, Recipe, Size, Votes } from "../../../engine/protocol";
import type { Message } from "../../../i18n";

/** How many states have been found, and how many there are once that is known. */
export interface Extent {
  known: number;
  total: number | null;
  /** Whether Python could look further ahead. */
  canScout: boolean;
}

export interface Template {
  /** Each cell is 1, 0 or x. */
  rows: string[];
  origin: Size;
}

/** The state asked for, or the nearest that Python has reached so far. */
export interface State {
  number: number;
  extent: Extent;
  caption: Message;
  rule: Message | null;
  template: Template | null;
  layer: Layer;
  keys: { colour: [number, number, number]; text: Message }[];
  curves: Outlines;
  guide: Outlines;
  focus: Outlines;
  points: Size[];
  votes: Votes | null;
  trail: Outlines;
}

interface Asked {
  recipe: Recipe;
  step: string;
}

declare module "../../../engine/protocol" {
  interface Methods {
    play: [Asked & { frame: number; highlights: boolean }, State | { others: string[] }];
    scout: [Asked, Extent];
    animation: [
      Asked & { highlights: boolean; speed: number },
      { file: Uint8Array<ArrayBuffer>; remark: Message | null },
    ];
  }
}
