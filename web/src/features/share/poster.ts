import type { Scene } from "../../state/view/layers";
import { paintWhole } from "../../state/view/tiles";

const [SIDE, GAP] = [200, 8];

/** The pictures before and after, small, for an embed to show until Python is started. In Base64. */
export function posterOf({ layers: { before, after } }: Scene): string {
  const canvas = document.createElement("canvas");
  const zoom = SIDE / Math.max(...before.drawing.size, ...after.drawing.size);
  const [height, width] = before.drawing.size.map((side) => Math.ceil(side * zoom)) as [number, number];
  Object.assign(canvas, { width: 2 * width + GAP, height });
  const context = canvas.getContext("2d");
  if (!context) return "";
  [before, after].forEach(({ drawing }, at) => {
    paintWhole(context, drawing, [at * (width + GAP), drawing.size[1] * zoom, drawing.size[0] * zoom]);
  });
  const webp = canvas.toDataURL("image/webp", 0.5);
  // Safari has no WebP writer, and would give a large PNG.
  return (
    (webp.startsWith("data:image/webp") ? webp : canvas.toDataURL("image/jpeg", 0.5)).split(",")[1] ?? ""
  );
}
