export const clamp = (value: number, low: number, high: number): number =>
  Math.min(Math.max(value, low), high);

/** The rows and columns that each arrow key moves by. */
export const ARROWS: Partial<Record<string, [rows: number, columns: number]>> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};
