import { SlidersHorizontal } from "lucide-preact";
import type { JSX } from "preact";
import { isEmbed } from "../embed/mode";
import { copy } from "../engine/copy";
import { t } from "../i18n";
import { LinkButton } from "../ui/controls";
import { useLoaded } from "../ui/hooks";
import { hrefOf, type Pairs } from "../workbench/address";
import { filePairs, workPairs } from "../workbench/link";
import type { Work } from "../workbench/work";

/** From an embed or a course platform's frame, in a tab of its own. */
export function OpenInWorkbench({ work, view = [] }: { work: Work; view?: Pairs }): JSX.Element {
  const { value: files = [] } = useLoaded(() => filePairs(work, Infinity), [work.pictures]);
  return (
    <LinkButton
      icon={SlidersHorizontal}
      label={t("figure.open")}
      showsLabel
      quiet
      href={hrefOf([...workPairs(work), ...files, ...view])}
      target={isEmbed || copy?.isPackage ? "_blank" : undefined}
    />
  );
}
