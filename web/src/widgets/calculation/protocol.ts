/** The requests of pysrc/morpholab/bridge/pixels.py. */
import type { Recipe, Size } from "../../engine/protocol";
import type { Message } from "../../i18n";

export const [UNUSED, DECISIVE] = [0, 2];

export interface Grid {
  title: Message;
  shape: Size;
  /** Null if there are too many to read. */
  texts: string[][] | null;
  roles: Uint8Array;
  origin: Size;
  /** Where a window of the picture begins. */
  corner: Size | null;
  outside: Uint8Array | null;
}

export interface Stage {
  title: Message;
  /** A plain string is a formula. */
  lines: (Message | string)[];
  grids: Grid[];
  target: Size | null;
}

export interface Explanation {
  heading: Message;
  isWorkedOut: boolean;
  stages: Stage[];
}

declare module "../../engine/protocol" {
  interface Methods {
    explain: [{ recipe: Recipe; step: string; pixel: Size }, Explanation & { pixel: Size }];
  }
}
