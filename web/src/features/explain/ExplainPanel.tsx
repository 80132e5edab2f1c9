/** The panel that explains the step on show. Each tab's code loads when it is first opened. */
import { X } from "lucide-preact";
import type { JSX } from "preact";
import type { Step } from "../../engine/protocol";
import { t } from "../../i18n";
import { tab, TABS, type Tab } from "../../state/view/explanation";
import { scene } from "../../state/view/scene";
import { recipe } from "../../state/work/work";
import { Button, Segmented } from "../../ui/controls";
import { lazy } from "../../ui/lazy";
import "./study.css";

const VIEWS: Record<Tab, (props: { step: Step }) => JSX.Element | null> = {
  pixel: lazy(async () => (await import("./pixel/WhyPixel")).WhyPixel),
  player: lazy(async () => (await import("./player/Player")).Player),
  about: lazy(async () => (await import("./about/AboutStep")).AboutStep),
  laws: lazy(async () => (await import("./checks/Laws")).Laws),
  libraries: lazy(async () => (await import("./checks/Libraries")).Libraries),
};

/** On a phone it opens above the recipe, which may have been scrolled. */
const reveal = (panel: HTMLElement | null): void => {
  if (panel?.closest(".sidebar")) panel.parentElement?.scrollTo(0, 0);
};

export function ExplainPanel(): JSX.Element | null {
  const open = tab.value;
  if (!open) return null;
  const step = recipe.value.steps.find(({ id, enabled }) => id === scene.value?.shown && enabled !== false);
  const View = VIEWS[open];
  return (
    <section ref={reveal} class="study" aria-label={t("study.title")}>
      <header>
        <Segmented
          label={t("study.title")}
          value={open}
          options={TABS.map((name) => [name, t(`study.tab.${name}`)] as const)}
          onChange={(next) => (tab.value = next)}
        />
        <Button
          icon={X}
          label={t("study.close")}
          caption={t("study.close")}
          quiet
          onClick={() => (tab.value = null)}
        />
      </header>
      <div class="study-body" tabIndex={0}>
        {step ? <View key={step.id} step={step} /> : <p>{t("study.noStep")}</p>}
      </div>
    </section>
  );
}
