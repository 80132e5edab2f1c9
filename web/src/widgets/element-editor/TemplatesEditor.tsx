/** A sequence of templates, each a small grid to paint. */
import { useSignal } from "@preact/signals";
import { Plus, X } from "lucide-preact";
import type { JSX } from "preact";
import { t } from "../../i18n";
import { Button, Field } from "../../ui/controls";
import { CellGrid, TouchHint } from "../grid/CellGrid";
import { fromValue, lettersOf, nextInTurn, painted, toValue } from "./cells";

interface Props {
  label: string;
  value: unknown;
  onChange: (value: unknown) => void;
}

const split = (text: string): string[] => text.split(/\s+/).filter(Boolean);

export function TemplatesEditor({ label, value, onChange }: Props): JSX.Element {
  const typed = useSignal<string | null>(null);
  const templates: unknown[] = Array.isArray(value) ? value : split(String(value));
  const grids = templates.map(fromValue);
  const replace = (index: number, ...by: unknown[]): void =>
    onChange(templates.flatMap((template, at) => (at === index ? by : [template])));
  const last = grids.at(-1);
  return (
    <Field label={label} help={t("element.templateHint")}>
      <ol class="templates">
        {grids.map((grid, index) => (
          <li key={index}>
            <div>
              <small>{index + 1}</small>
              <Button
                icon={X}
                label={t("templates.remove", { number: index + 1 })}
                caption={t("caption.remove")}
                quiet
                disabled={grids.length === 1}
                onClick={() => replace(index)}
              />
            </div>
            {grid && (
              <CellGrid
                label={t("templates.numbered", { number: index + 1 })}
                rows={lettersOf(grid)}
                letters="10x"
                origin={grid.origin}
                onPaint={(place, letter) => replace(index, toValue(painted(grid, place, Number(letter))))}
              />
            )}
          </li>
        ))}
      </ol>
      <TouchHint />
      <input
        type="text"
        dir="ltr"
        spellcheck={false}
        autocapitalize="off"
        aria-label={t("templates.text")}
        value={typed.value ?? templates.filter((one) => typeof one === "string").join(" ")}
        onInput={(event) => onChange(split((typed.value = event.currentTarget.value)))}
        onBlur={() => (typed.value = null)}
      />
      <Button
        icon={Plus}
        label={t("templates.add")}
        showsLabel
        onClick={() => onChange([...templates, last ? toValue(nextInTurn(last)) : "000/x1x/111"])}
      />
      <Button label={t("templates.reset")} quiet onClick={() => onChange(null)} />
    </Field>
  );
}
