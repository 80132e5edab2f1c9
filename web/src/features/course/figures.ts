/** A figure: a picture, a recipe and the controls that it offers. */
import { operationOf, sampleNamed } from "../../engine/catalogue";
import { ask, ensureEngineStarted } from "../../engine/engine";
import type { FigurePreview, Recipe, Step, StoredRecipe } from "../../engine/protocol";
import { filePairs, picturesOf, workPairs } from "../../state/actions/link";
import { filesOf } from "../../state/view/scene";
import { freshId } from "../../state/work/edits";
import { INPUT } from "../../state/work/sources";
import type { Work } from "../../state/work/work";

export interface Figure {
  work: Work;
  /** Each is `step.parameter`. */
  controls: string[];
  show: string[];
}

type Written = Partial<Pick<Figure, "controls" | "show"> & Pick<StoredRecipe, "steps" | "objects">>;

/** Throws on anything that is no figure. */
export function figureOf(text: string): Figure {
  const written = JSON.parse(text) as Written;
  const keys = Object.entries(written as object).filter(
    (pair): pair is [string, string] => typeof pair[1] === "string",
  );
  const { input, ...others } = picturesOf(new URLSearchParams(keys));
  if (!input) throw new Error("");
  const own = input.type === "sample" && !written.steps ? sampleNamed(input.id)?.recipe : undefined;
  const steps: Step[] = [];
  for (const step of written.steps ?? []) steps.push({ id: freshId(steps, step.op), ...step });
  const recipe: Recipe = own ?? { format: 1, objects: written.objects ?? "light", steps };
  recipe.steps.forEach(operationOf);
  const usual = [INPUT, ...recipe.steps.slice(-1).map(({ id }) => id)];
  return {
    work: { pictures: { input, ...others }, recipe },
    controls: (written.controls ?? []).map(String),
    show: (written.show ?? usual).map(String),
  };
}

export function computeFigure({ work, show }: Figure, caller?: string): Promise<FigurePreview> {
  ensureEngineStarted();
  return ask("figure", { recipe: work.recipe, show }, { pictures: filesOf(work), caller });
}

/** The work as a figure's text. It offers the first setting of its last step. */
export async function writtenFigure(work: Work): Promise<string> {
  const pictures = [...workPairs(work), ...(await filePairs(work, Infinity))].filter(
    ([key]) => key !== "v" && key !== "recipe",
  );
  const { steps, objects } = work.recipe;
  const controls = steps.slice(-1).flatMap((step) =>
    operationOf(step)
      .params.slice(0, 1)
      .map(({ name }) => `${step.id}.${name}`),
  );
  return JSON.stringify({ ...Object.fromEntries(pictures), objects, steps, controls });
}

/** `{{2}}` is the second figure's number, and `{{2@1,3}}` a pixel of its last picture. */
export function quoted(text: string, previews: (FigurePreview | undefined)[]): string {
  return text.replace(
    /\{\{(\d+)(?:@(\d+),(\d+))?\}\}/g,
    (_, figure: string, row?: string, column?: string) => {
      const preview = previews[Number(figure) - 1];
      const value = row ? preview?.panels.at(-1)?.texts?.[Number(row)]?.[Number(column)] : preview?.value;
      return `\u2066${value ?? "…"}\u2069`;
    },
  );
}
