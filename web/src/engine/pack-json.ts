import type { Asset } from "./catalogue";
import { download } from "./download";
import { fileOf, unpack } from "./pack";

/** The value in a pack that `publish_json` wrote. */
export async function readJson<T>(asset: Asset): Promise<T> {
  return JSON.parse(new TextDecoder().decode(fileOf(await unpack(await download(asset)), "json"))) as T;
}
