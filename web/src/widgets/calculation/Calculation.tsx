/** An explanation's stages: their grids, words and sums. */
import type { JSX } from "preact";
import type { Grid, Stage } from "../../engine/protocol";
import { formatMessage, t } from "../../i18n";
import { Spoken } from "../../ui/Spoken";
import { DECISIVE, UNUSED } from "./roles";
import "./working.css";

interface Props {
  stages: Stage[];
  /** The stage that is drawn over the picture, and the way to choose another. */
  current?: number;
  onPoint?: (index: number) => void;
}

export function Calculation({ stages, current, onPoint }: Props): JSX.Element {
  return (
    <ol class="working">
      {stages.map(({ title, grids, lines }, index) => (
        <li
          key={index}
          data-current={(stages.length > 1 && index === current) || undefined}
          tabIndex={onPoint && stages.length > 1 ? 0 : undefined}
          onPointerEnter={() => onPoint?.(index)}
          onFocus={() => onPoint?.(index)}
        >
          <h3>{formatMessage(title)}</h3>
          <div class="working-grids" dir="ltr">
            {grids.map((grid, at) => (
              <Cells key={at} grid={grid} />
            ))}
          </div>
          {lines.map((line, at) =>
            typeof line === "string" ? (
              <p key={at} class="working-sum" dir="ltr">
                {line}
              </p>
            ) : (
              <p key={at} data-verdict={/^(Holds|Fails):/.exec(line.template)?.[1]}>
                {formatMessage(line)}
              </p>
            ),
          )}
        </li>
      ))}
    </ol>
  );
}

function Cells({
  grid: { title, shape, texts, roles, origin, outside },
}: {
  grid: Grid;
}): JSX.Element | null {
  if (!texts) return null;
  const cell = (value: string, row: number, column: number): JSX.Element => {
    const at = row * shape[1] + column;
    const states = {
      origin: row === origin[0] && column === origin[1],
      outside: Boolean(outside?.[at]),
      decisive: roles[at] === DECISIVE,
      unused: roles[at] === UNUSED,
    };
    const names = (Object.keys(states) as (keyof typeof states)[]).filter((name) => states[name]);
    return (
      <td key={column} class={names.join(" ")}>
        <Spoken
          shown={value}
          spoken={names.reduce((text, name) => t(`pixel.cell.${name}`, { value: text }), value)}
        />
      </td>
    );
  };
  return (
    <table class="cells">
      <caption dir="auto">{formatMessage(title)}</caption>
      <tbody>
        {texts.map((line, row) => (
          <tr key={row}>{line.map((value, column) => cell(value, row, column))}</tr>
        ))}
      </tbody>
    </table>
  );
}
