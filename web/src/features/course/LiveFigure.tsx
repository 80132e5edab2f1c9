/** A lesson's figure. It shows its preview, and asks Python only once a control is moved. */
import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect, useErrorBoundary, useId, useMemo } from "preact/hooks";
import { operationOf } from "../../engine/catalogue";
import { Superseded } from "../../engine/errors";
import type { FigurePreview, TablePreview } from "../../engine/protocol";
import { formatMessage, t, translate } from "../../i18n";
import { withParam } from "../../state/work/edits";
import { settingsOf, titleOf } from "../../state/work/labels";
import { messageOf } from "../../ui/errors";
import { Control } from "../../widgets/parameters/Control";
import { computeFigure, figureOf, type Figure } from "./figures";
import { OpenInWorkbench } from "../../widgets/sharing/OpenInWorkbench";
import { Panel } from "./Panel";

interface Props {
  text: string;
  number: number;
  /** Undefined while it is on its way, and null if there is none. */
  preview: FigurePreview | null | undefined;
  onFirst: (preview: FigurePreview) => void;
}

/** A lesson from elsewhere may hold anything, in its figures and in their previews. */
export function LiveFigure(props: Props): JSX.Element {
  const [failure] = useErrorBoundary() as [unknown, unknown];
  if (failure) return <p class="problem">{t("figure.broken", { reason: messageOf(failure) })}</p>;
  return <Checked {...props} />;
}

function Checked({ text, number, preview, onFirst }: Props): JSX.Element {
  const first = useMemo(() => figureOf(text), []);
  const [figure, live, problem, caller] = [
    useSignal(first),
    useSignal<FigurePreview | null>(null),
    useSignal(""),
    useId(),
  ];
  const [{ work }, shown, answered] = [figure.value, live.value ?? preview, useSignal(first)];
  useEffect(() => {
    const asked = figure.value;
    if (asked === first && preview !== null) return;
    computeFigure(asked, `figure:${caller}`).then(
      (made) => {
        [live.value, problem.value, answered.value] = [made, "", asked];
        if (asked === first) onFirst(made);
      },
      (error: unknown) =>
        error instanceof Superseded || ([problem.value, answered.value] = [messageOf(error), asked]),
    );
  }, [figure.value, preview === null]);

  const captionOf = (name: string): string => {
    const step = work.recipe.steps.find(({ id }) => id === name);
    const settings = step && !step.inputs ? settingsOf(work.recipe, step) : "";
    return [titleOf(work.recipe, name), settings && `\u2068${settings}\u2069`].filter(Boolean).join(" · ");
  };
  return (
    <div
      class="live-figure"
      role="group"
      aria-label={t("figure.label", { number })}
      aria-busy={!problem.value && (!shown || answered.value !== figure.value)}
    >
      <div class="drawn-row">
        {shown?.panels.map((panel) => (
          <Panel key={panel.name} title={captionOf(panel.name)} content={panel} />
        ))}
      </div>
      {shown?.table && <FirstRows {...shown.table} />}
      <p aria-live="polite" class={problem.value ? "problem" : "figure-notes"}>
        {problem.value ||
          [
            shown?.isNumber ? t("results.number", { value: shown.value }) : "",
            ...(shown?.notes.map(formatMessage) ?? []),
          ].join(" ")}
      </p>
      <Controls figure={figure.value} shown={shown} onChange={(next) => (figure.value = next)} />
      <OpenInWorkbench work={work} />
    </div>
  );
}

function Controls(props: {
  figure: Figure;
  shown?: FigurePreview | null;
  onChange: (figure: Figure) => void;
}): JSX.Element {
  const { figure, shown, onChange } = props;
  const { recipe } = figure.work;
  const controls = recipe.steps.flatMap((step) =>
    operationOf(step).params.flatMap((parameter) => {
      const key = `${step.id}.${parameter.name}`;
      if (!figure.controls.includes(key) || parameter.type === "code" || parameter.type === "points")
        return [];
      const change = (value: unknown): void =>
        onChange({
          ...figure,
          work: { ...figure.work, recipe: withParam(recipe, step, parameter.name, value) },
        });
      return <Control key={key} {...{ step, parameter }} state={shown?.steps[step.id]} onChange={change} />;
    }),
  );
  return <div class="figure-controls">{controls}</div>;
}

function FirstRows({ titles, rows, count }: TablePreview): JSX.Element {
  return (
    <div class="figure-table" tabIndex={0}>
      <table>
        <tr>
          {titles.map((title) => (
            <th key={title}>{translate(title)}</th>
          ))}
        </tr>
        {rows.map((row, at) => (
          <tr key={at}>
            {row.map((cell, column) => (
              <td key={column} dir="auto">
                {translate(cell)}
              </td>
            ))}
          </tr>
        ))}
      </table>
      {count > rows.length && <small>{t("figure.moreRows", { count })}</small>}
    </div>
  );
}
