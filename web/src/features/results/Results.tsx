/** The measurement of the step that is shown: a number, or a table with its curves. */
import { PenTool, Sheet } from "lucide-preact";
import type { JSX } from "preact";
import { formatCount, formatValue, t, translate } from "../../i18n";
import { downloadResult } from "../../state/actions/download";
import { numbersOf } from "../../state/view/choice";
import { scene } from "../../state/view/scene";
import { titleOf } from "../../state/work/labels";
import { recipe } from "../../state/work/work";
import { Button } from "../../ui/controls";
import { Accumulator } from "../../widgets/drawing/Accumulator";
import { Chart } from "./Chart";
import { DataTable } from "./DataTable";
import "./results.css";

export function Results(): JSX.Element | null {
  const { shown, steps = [], layers } = scene.value ?? {};
  const measured = steps.find(({ id }) => id === shown)?.measured ?? null;
  const table = layers?.table;
  if (!shown || measured === null) return null;
  const [across] = table?.columns ?? [];
  const curves = table?.columns.filter(({ name }) => table.curves.includes(name)) ?? [];
  return (
    <section class="results" aria-label={t("results.title")}>
      <header>
        {typeof measured === "number" ? (
          <>
            <strong>{titleOf(recipe.value, shown)}</strong>
            <output>{formatValue(measured)}</output>
          </>
        ) : (
          <>
            <strong>
              {table?.rows === "objects"
                ? t("results.objects", { count: formatCount(measured.rows) })
                : titleOf(recipe.value, shown)}
            </strong>
            <small>{layers?.votes ? t("votes.hint") : table?.rows && t("results.linkHint")}</small>
            {table?.isVector && (
              <Button
                icon={PenTool}
                label={t("results.svg")}
                showsLabel
                onClick={() => downloadResult(shown, "svg")}
              />
            )}
            <Button
              icon={Sheet}
              label={t("results.csv")}
              showsLabel
              onClick={() => downloadResult(shown, "csv")}
            />
          </>
        )}
      </header>
      {table && across && (
        <div class="results-body" data-curves={curves.length > 0 || undefined}>
          {curves.map(({ name, title }) => (
            <Chart
              key={name}
              title={translate(title)}
              across={translate(across.title)}
              xs={numbersOf(table, across.name)}
              ys={numbersOf(table, name)}
            />
          ))}
          {layers.votes && <Accumulator votes={layers.votes} />}
          <DataTable table={table} />
        </div>
      )}
    </section>
  );
}
