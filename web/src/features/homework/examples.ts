/** Sheets to start from. Each works under every course. */
import type { TextKey } from "../../i18n";
import type { Sheet } from "./sheet";

type Example = Pick<Sheet, "formula" | "givens">;

const [BLOB, CROSS] = ["000000/011100/011110/111110/011100/001001", "010/111/010"];
const GREY = "[1 2 3 2; 4 9 2 1; 3 2 0 1; 2 1 2 7]";

export const FIRST_EXAMPLE: Example = { formula: "A ⊖ B", givens: { A: BLOB, B: CROSS } };

export const EXAMPLES: [TextKey, Example][] = [
  ["homework.erosion", FIRST_EXAMPLE],
  ["homework.opening", { formula: "(A ⊖ B) ⊕ B", givens: { A: BLOB, B: CROSS } }],
  ["homework.boundary", { formula: "β(A) = A − (A ⊖ B)", givens: { A: BLOB, B: CROSS } }],
  ["homework.hitOrMiss", { formula: "A ⊛ B", givens: { A: BLOB, B: "x0x/011/x1x" } }],
  [
    "homework.sets",
    { formula: "A ⊕ B", givens: { A: "{(1, 1), (1, 2), (2, 2), (3, 2)}", B: "{(0, 0), (0, 1)}" } },
  ],
  [
    "homework.filling",
    {
      formula: "X_k = (X_{k−1} ⊕ B) ∩ A^c\nX ∪ A",
      givens: {
        A: "001100/010010/010010/010010/001100",
        B: CROSS,
        X0: "000000/001000/000000/000000/000000",
      },
    },
  ],
  ["homework.median", { formula: "median(f, size=3)", givens: { f: GREY } }],
  [
    "homework.convolution",
    { formula: "convolution(f, H)", givens: { f: GREY, H: "[0 -1 0; -1 4 -1; 0 -1 0]" } },
  ],
  ["homework.equalisation", { formula: "equalisation_table(h)", givens: { h: "8 20 16 10 4 3 2 1" } }],
  [
    "homework.hough",
    { formula: "hough_slope_intercept(P)", givens: { P: "(0, 1); (1, 3); (2, 5); (3, 5); (4, 9)" } },
  ],
];
