import type { PictureSummary } from "../../engine/protocol";
import { t } from "../../i18n";

/** Such as "303 × 384 · grey, 8-bit". */
export function describe({ shape, kind, dtype, scale }: PictureSummary): string {
  const bits = /\d+/.exec(dtype)?.[0] ?? "";
  const depth = t(dtype.startsWith("float") ? "depth.float" : "depth.bits", { bits });
  const what = t(`kind.${scale.type === "diverging" || scale.type === "map" ? scale.type : kind}`, { depth });
  return t("picture.summary", { rows: shape[0], columns: shape[1], what });
}
