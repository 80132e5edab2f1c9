export const clamp = (value: number, low: number, high: number): number =>
  Math.min(Math.max(value, low), high);

/** The rows and columns that each arrow key moves by. */
export const ARROWS: Partial<Record<string, [rows: number, columns: number]>> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

/** A number as any keyboard types it: with Persian or Arabic digits, a decimal comma, or as a fraction. */
export function typedNumber(text: string): number {
  const plain = text
    .replace(/[٠-٩۰-۹]/g, (digit) => String(digit.charCodeAt(0) % 16))
    .replace(/[,٫]/g, ".")
    .replace(/[−–]/g, "-");
  const [top = "", bottom = "1", ...more] = plain.split("/");
  return top.trim() === "" || more.length > 0 ? NaN : Number(top) / Number(bottom);
}
