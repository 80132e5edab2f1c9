import { SlidersHorizontal } from "lucide-preact";
import type { JSX } from "preact";
import { offlineCopy } from "../../engine/copy";
import { t } from "../../i18n";
import { filePairs, workPairs } from "../../state/actions/link";
import { hrefOf, type Pairs } from "../../state/page/address";
import { isEmbed } from "../../state/page/embed";
import type { Work } from "../../state/work/work";
import { LinkButton } from "../../ui/controls";
import { useLoaded } from "../../ui/hooks";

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
      target={isEmbed || offlineCopy?.isPackage ? "_blank" : undefined}
    />
  );
}
