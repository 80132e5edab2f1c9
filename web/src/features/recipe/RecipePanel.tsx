import { batch, useSignal } from "@preact/signals";
import { Code, FileDown, FileUp, ListX, Plus } from "lucide-preact";
import type { JSX } from "preact";
import { site, type Operation } from "../../engine/catalogue";
import type { Recipe } from "../../engine/protocol";
import { t } from "../../i18n";
import { openRecipe, saveRecipe } from "../../state/actions/recipe-files";
import { allows } from "../../state/page/embed";
import { showError, showInfo } from "../../state/page/notices";
import { adaptRecipe, selectStep } from "../../state/view/scene";
import { appended, newStep, withDarkThreshold, withoutDarkThreshold } from "../../state/work/edits";
import { SECOND } from "../../state/work/sources";
import { editRecipe, recipe, work } from "../../state/work/work";
import { Button, FileButton } from "../../ui/controls";
import { Menu } from "../../ui/Menu";
import { stepToFocus } from "./focus";
import { Palette } from "./Palette";
import { StepCard } from "./StepCard";
import "./recipe.css";

function addStep({ id }: Operation): void {
  if (recipe.value.steps.length >= site.limits.steps) {
    showError(t("recipe.full", { limit: site.limits.steps }));
    return;
  }
  const step = newStep(recipe.value, id, SECOND in work.value.pictures);
  batch(() => {
    editRecipe((current) => appended(current, step));
    selectStep(step.id);
    stepToFocus.value = step.id;
    adaptRecipe();
  });
}

function takeRecipe(ready: Recipe): void {
  const hasInkStep = withoutDarkThreshold(recipe.value) !== recipe.value;
  const needsInkStep = hasInkStep && !ready.steps.some(({ op }) => op === "threshold");
  batch(() => {
    editRecipe(() => (needsInkStep ? withDarkThreshold(ready) : ready));
    selectStep(null);
    stepToFocus.value = recipe.value.steps[0]?.id ?? null;
    adaptRecipe();
  });
  showInfo(t("palette.adjust"));
}

export function RecipePanel({ onExport }: { onExport: () => void }): JSX.Element {
  const showsPalette = useSignal(false);
  const { steps } = recipe.value;
  const isEmpty = steps.length === 0;
  const clear = (): void => editRecipe((current) => ({ ...current, objects: "light", steps: [] }));
  return (
    <section class="panel" aria-label={t("recipe.title")}>
      <header hidden={!allows("steps")}>
        <h2>{t("recipe.title")}</h2>
        <Menu title={t("recipe.title")}>
          <FileButton
            icon={FileUp}
            label={t("recipe.open")}
            accept=".json,application/json"
            quiet
            onFiles={([file]) => openRecipe(file)}
          />
          <Button icon={FileDown} label={t("recipe.save")} quiet disabled={isEmpty} onClick={saveRecipe} />
          <Button icon={Code} label={t("code.export")} quiet disabled={isEmpty} onClick={onExport} />
          <Button icon={ListX} label={t("recipe.clear")} quiet disabled={isEmpty} onClick={clear} />
        </Menu>
      </header>
      {isEmpty ? (
        <p class="recipe-empty">{t("recipe.empty")}</p>
      ) : (
        <ol class="steps">
          {steps.map((step, index) => (
            <StepCard key={step.id} step={step} index={index} />
          ))}
        </ol>
      )}
      <div class="add-step" hidden={!allows("steps")}>
        <Button icon={Plus} label={t("recipe.add")} showsLabel onClick={() => (showsPalette.value = true)} />
      </div>
      {showsPalette.value && (
        <Palette
          onRecipe={(ready) => {
            showsPalette.value = false;
            takeRecipe(ready);
          }}
          onClose={() => (showsPalette.value = false)}
          onChoose={(operation) => {
            showsPalette.value = false;
            addStep(operation);
          }}
        />
      )}
    </section>
  );
}
