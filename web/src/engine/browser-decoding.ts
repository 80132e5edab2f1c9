/** Formats that Python leaves to the browser: AVIF, SVG, and HEIC where there is a decoder. */
import { t } from "../i18n";
import { site } from "./catalogue";
import { InputError } from "./errors";

/** For a drawing that states no size of its own. */
const DRAWING_SIDE = 1024;

/** Null if this browser cannot decode the file. Shown as an image, an SVG runs and fetches nothing. */
export async function pngOf(file: Blob, type: string, zoom = 1): Promise<Blob | null> {
  const image = new Image();
  image.src = URL.createObjectURL(new Blob([file], { type }));
  const isLoaded = await new Promise<boolean>((settle) => {
    [image.onload, image.onerror] = [() => settle(true), () => settle(false)];
  });
  URL.revokeObjectURL(image.src);
  if (!isLoaded) return null;
  const [width, height] = [image.naturalWidth || DRAWING_SIDE, image.naturalHeight || DRAWING_SIDE];
  const isSized = !type.includes("svg") || /<svg[^>]*\swidth\s*=\s*["'][^"'%]+["']/.test(await file.text());
  const factor = isSized ? zoom : DRAWING_SIDE / Math.max(width, height);
  if (width * height * factor ** 2 > site.limits.pixels) {
    throw new Error(t("open.tooManyPixels", { limit: site.limits.pixels / 1e6 }));
  }
  const canvas = document.createElement("canvas");
  [canvas.width, canvas.height] = [Math.ceil(width * factor), Math.ceil(height * factor)];
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise((settle) => canvas.toBlob(settle));
}

/** Give Python the file and, if it declines the format, what the browser makes of it. */
export async function withBrowserDecoding<T>(file: Blob, read: (file: Blob) => Promise<T>): Promise<T> {
  try {
    return await read(file);
  } catch (error) {
    const type = error instanceof InputError && error.problem.mediaType;
    const png = type && (await pngOf(file, type));
    if (!png) throw error;
    return read(png);
  }
}
