/** The whole of Morpholab as one HTML file, or as a SCORM 1.2 package. tools/copies.py describes the format. */
import { site, type Asset } from "../../engine/catalogue";
import type { OfflineCopy } from "../../engine/copy";
import { download } from "../../engine/download";
import { fileOf, unpack } from "../../engine/pack";
import { assetGroups } from "../../engine/asset-groups";
import type { Pairs } from "../../state/page/address";
import { newId } from "../../state/work/sources";
import { Archive } from "../../ui/archive";
import { toBase85 } from "../../ui/base85";

function assetsOf(withExtras: boolean): Asset[] {
  const chosen = assetGroups().flatMap(({ assets, isExtra }) => (isExtra && !withExtras ? [] : assets));
  return [...chosen, site.licences, ...site.samples.map(({ thumbnail }) => thumbnail)];
}

/** A copy has no template to fetch, but was made from one. Its policy would forbid the next copy's script. */
function ownTemplate(): string {
  const markup = (selector: string): string =>
    Array.from(document.querySelectorAll(selector), (one) => one.outerHTML).join("");
  const head = markup("head > :not([http-equiv])");
  const body = markup("#loading, body > style, body > script[type=module]");
  return `<!doctype html><html lang="en" data-engine="loading"><head>${head}</head><body><div id="app"></div>${body}`;
}

async function pageOf(start: Pairs, assets: Asset[], isPackage: boolean): Promise<BlobPart[]> {
  const template = site.portable
    ? fileOf(await unpack(await download(site.portable)), "index.html")
    : ownTemplate();
  const facts: OfflineCopy = {
    id: newId(),
    start: new URLSearchParams(start).toString(), // which leaves no "<"
    files: assets.map(({ sha256 }) => sha256),
    isPackage,
  };
  return [template, `<script id="copy" type="application/json">${JSON.stringify(facts)}</script>\n`];
}

const bytesOf = async (file: Blob): Promise<Uint8Array> => new Uint8Array(await file.arrayBuffer());

export async function singleFile(start: Pairs, withExtras: boolean): Promise<Blob> {
  const assets = [...new Map(assetsOf(withExtras).map((asset) => [asset.sha256, asset])).values()];
  const pieces = await pageOf(start, assets, false);
  for (const asset of assets) {
    const letters = toBase85(await bytesOf(await download(asset)));
    pieces.push(`<script id="${asset.sha256}" type="text/plain">`, letters, "</script>\n");
  }
  return new Blob(pieces, { type: "text/html" });
}

export async function scormPackage(start: Pairs, withExtras: boolean, title: string): Promise<Blob> {
  const [assets, archive] = [assetsOf(withExtras), new Archive()];
  const names = ["index.html", ...assets.map(({ url }) => url)];
  archive.add("imsmanifest.xml", new TextEncoder().encode(manifestOf(title, names)));
  archive.add("index.html", await bytesOf(new Blob(await pageOf(start, assets, true))));
  for (const asset of assets) archive.add(asset.url, await bytesOf(await download(asset)));
  return archive.finish();
}

function manifestOf(title: string, files: string[]): string {
  const printable = Array.from(title.replace(/[\p{Cc}\p{Cs}]/gu, " "))
    .slice(0, 200)
    .join("");
  const text = new XMLSerializer().serializeToString(document.createTextNode(printable));
  return `<?xml version="1.0" encoding="UTF-8"?>
<manifest identifier="morpholab-${newId()}" version="1"
  xmlns="http://www.imsproject.org/xsd/imscp_rootv1p1p2" xmlns:adlcp="http://www.adlnet.org/xsd/adlcp_rootv1p2">
  <metadata><schema>ADL SCORM</schema><schemaversion>1.2</schemaversion></metadata>
  <organizations default="course">
    <organization identifier="course">
      <title>${text}</title>
      <item identifier="lesson" identifierref="page"><title>${text}</title></item>
    </organization>
  </organizations>
  <resources>
    <resource identifier="page" type="webcontent" adlcp:scormtype="sco" href="index.html">
${files.map((name) => `      <file href="${name}"/>`).join("\n")}
    </resource>
  </resources>
</manifest>
`;
}
