/** What a one-file copy or a course package knows of itself. tools/copies.py describes the format. */
import { fromBase85 } from "../ui/base85";
import type { Asset } from "./catalogue";

export interface OfflineCopy {
  id: string;
  /** What it opens on, as the keys of a link. */
  start: string;
  /** The hashes of the files that it has. */
  files: string[];
  isPackage: boolean;
}

export const offlineCopy = JSON.parse(
  document.getElementById("copy")?.textContent ?? "null",
) as OfflineCopy | null;

export function embeddedFile({ sha256, size }: Asset): Blob | null {
  const text = document.getElementById(sha256)?.textContent;
  return text ? new Blob([fromBase85(text, size)]) : null;
}

const addresses = new Map<string, string>();

/** For an image or a link. */
export function addressOfAsset(asset: Asset, type = ""): string {
  if (!addresses.has(asset.url)) {
    const file = embeddedFile(asset);
    addresses.set(asset.url, file ? URL.createObjectURL(new Blob([file], { type })) : asset.url);
  }
  return addresses.get(asset.url) ?? "";
}
