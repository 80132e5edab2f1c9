/** Everything that the page may fetch, in the parts that a user knows it by. */
import { t } from "../i18n";
import { site, type Asset } from "./catalogue";
import { runtimeAssets } from "./runtime";

export interface AssetGroup {
  title: string;
  assets: Asset[];
  isExtra?: boolean;
}

/** The samples' previews are left out: they only bridge the wait for Python. */
export const assetGroups = (): AssetGroup[] => [
  { title: "Python", assets: runtimeAssets },
  { title: t("gallery.title"), assets: site.samples.map(({ file }) => file) },
  {
    title: t("offline.lessons"),
    assets: [
      site.about,
      ...Object.values(site.previews),
      ...Object.values(site.languages).flatMap(({ texts, lessons }) =>
        texts ? [texts, lessons] : [lessons],
      ),
    ],
  },
  ...Object.values(site.runtime.extras).map((asset) => ({
    title: asset.title,
    assets: [asset],
    isExtra: !asset.isInEveryCopy,
  })),
];

export const totalSize = (assets: Asset[]): number => assets.reduce((sum, { size }) => sum + size, 0);
