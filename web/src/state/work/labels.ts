/** How steps and their settings are named on screen. */
import { operationOf, type Parameter } from "../../engine/catalogue";
import type { Recipe, Step } from "../../engine/protocol";
import { t, translate } from "../../i18n";
import { INPUT, SECOND } from "./sources";

/** A step ("2. Opening") or a picture, by the name that a step's inputs use for it. */
export function titleOf({ steps }: Recipe, name: string): string {
  const index = steps.findIndex(({ id }) => id === name);
  const step = steps[index];
  if (step) return t("step.numbered", { number: index + 1, title: translate(operationOf(step).title) });
  return name === INPUT
    ? t("picture.original")
    : name === SECOND
      ? t("picture.second")
      : t("picture.named", { name });
}

/** A given parameter that applies only under some choice makes that choice, as it does in Python. */
export function valueOf(step: Step, { name, default: usual }: Parameter): unknown {
  const implied = operationOf(step).params.find(
    (other) => other.when?.[0] === name && step.params?.[other.name] !== undefined,
  );
  return step.params?.[name] ?? implied?.when?.[1] ?? usual;
}

export function applies(step: Step, { when }: Parameter): boolean {
  const other = operationOf(step).params.find(({ name }) => name === when?.[0]);
  return !other || valueOf(step, other) === when?.[1];
}

/** One line for a closed step: its inputs, its first setting, and those that were changed. */
export function settingsOf(recipe: Recipe, step: Step): string {
  const settings = operationOf(step).params.flatMap((parameter, index) => {
    const value = valueOf(step, parameter);
    const isUsual =
      value === parameter.default &&
      (index > 0 || step.inputs !== undefined || parameter.advanced || parameter.type === "flag");
    return value === null || isUsual ? [] : [settingText(parameter, value)];
  });
  return [...(step.inputs ?? []).map((name) => titleOf(recipe, name)), ...settings].join(" · ");
}

function settingText(parameter: Parameter, value: unknown): string {
  const label = translate(parameter.label);
  if (parameter.type === "choice")
    return translate(parameter.options.find((option) => option.value === value)?.label ?? "");
  if (Array.isArray(value) && (parameter.type === "points" || parameter.type === "templates"))
    return t("form.count", { label, count: value.length });
  if (parameter.type === "code") return t("code.lines", { count: String(value).trim().split("\n").length });
  if (parameter.type === "flag") return value ? label : t("form.isOff", { label });
  if (typeof value === "number") return t("form.setting", { label, value });
  return typeof value === "string" ? value.slice(0, 40) : t("element.own");
}
