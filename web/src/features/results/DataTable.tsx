/** A sortable table. Only the rows in sight exist, so a hundred thousand objects scroll like ten. */
import { useSignal } from "@preact/signals";
import { ArrowDown, ArrowUp } from "lucide-preact";
import type { JSX } from "preact";
import { useEffect, useMemo, useRef } from "preact/hooks";
import type { Table } from "../../engine/protocol";
import { formatValue, t, translate } from "../../i18n";
import { chooseRow, chosenRow } from "../../state/view/choice";
import { ARROWS, clamp } from "../../ui/numbers";

const ROW_HEIGHT = 30;
const ROWS_DRAWN = 40;

type Values = Table["columns"][number]["values"];

function sorted(values: Values, sign: number): number[] {
  const compare = (a: number, b: number): number => {
    const [first = 0, second = 0] = [values[a], values[b]];
    return first < second ? -sign : first > second ? sign : 0;
  };
  return Array.from({ length: values.length }, (_, row) => row).sort(compare);
}

function textOf(value: number | string | undefined): string {
  if (typeof value !== "number") return translate(value ?? "");
  return Number.isFinite(value) && !Number.isInteger(value)
    ? Math.abs(value) < 0.1
      ? formatValue(Number(value.toFixed(6)), 2)
      : value.toFixed(2).replace("-", "−")
    : formatValue(value);
}

export function DataTable({ table: { columns, rows } }: { table: Table }): JSX.Element {
  const linked = rows !== null;
  const scroller = useRef<HTMLDivElement>(null);
  const sorting = useSignal<{ name: string; sign: number } | null>(null);
  const scrolled = useSignal(0);
  const by = columns.find(({ name }) => name === sorting.value?.name);
  const sign = by ? (sorting.value?.sign ?? 0) : 0;
  const order = useMemo(() => sorted((by ?? columns[0])?.values ?? [], sign), [columns, by, sign]);
  const place = order.indexOf(chosenRow.value ?? -1);
  const first = clamp(Math.floor(scrolled.value / ROW_HEIGHT) - 5, 0, Math.max(order.length - ROWS_DRAWN, 0));
  const drawn = order.slice(first, first + ROWS_DRAWN);

  useEffect(() => {
    const box = scroller.current;
    if (!box || place < 0) return;
    const heading = box.querySelector("thead")?.offsetHeight ?? 0;
    box.scrollTop = clamp(
      box.scrollTop,
      (place + 1) * ROW_HEIGHT + heading - box.clientHeight,
      place * ROW_HEIGHT,
    );
  }, [place]);

  return (
    <div
      ref={scroller}
      class="data-table"
      tabIndex={0}
      role="group"
      aria-label={t("results.title")}
      onScroll={(event) => (scrolled.value = event.currentTarget.scrollTop)}
      onKeyDown={(event) => {
        const down = ARROWS[event.key]?.[0];
        if (!down || !linked) return;
        event.preventDefault();
        chooseRow(order[clamp(place + down, 0, order.length - 1)] ?? -1);
      }}
    >
      <table aria-rowcount={order.length + 1} data-linked={linked || undefined}>
        <thead>
          <tr>
            {columns.map(({ name, title }) => {
              const own = by?.name === name ? sign : 0;
              const Arrow = own > 0 ? ArrowUp : ArrowDown;
              return (
                <th key={name} aria-sort={own === 0 ? undefined : own > 0 ? "ascending" : "descending"}>
                  <button type="button" onClick={() => (sorting.value = { name, sign: own > 0 ? -1 : 1 })}>
                    {own !== 0 && <Arrow aria-hidden />}
                    {translate(title)}
                  </button>
                </th>
              );
            })}
          </tr>
        </thead>
        <tbody>
          <tr aria-hidden style={{ blockSize: `${first * ROW_HEIGHT}px` }} />
          {drawn.map((row, at) => (
            <tr
              key={row}
              aria-rowindex={first + at + 2}
              aria-current={row === chosenRow.value || undefined}
              style={{ blockSize: `${ROW_HEIGHT}px` }}
              onClick={() => linked && chooseRow(row)}
            >
              {columns.map(({ name, values }) => (
                <td key={name}>{textOf(values[row])}</td>
              ))}
            </tr>
          ))}
          <tr aria-hidden style={{ blockSize: `${(order.length - first - drawn.length) * ROW_HEIGHT}px` }} />
        </tbody>
      </table>
    </div>
  );
}
