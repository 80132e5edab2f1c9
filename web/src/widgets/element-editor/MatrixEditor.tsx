/** A mask of numbers: from a preset, cell by cell, or as text. */
import type { JSX } from "preact";
import { t, translate } from "../../i18n";
import {
  fromText,
  onPastedMatrix,
  resized,
  shapeOf,
  toText,
  withNumber,
  type Matrix,
} from "../../state/work/matrix";
import { Field, Select } from "../../ui/controls";
import { GridSize } from "../grid/CellGrid";
import { NumberGrid } from "./NumberGrid";

const MAX_SIDE = 11;

interface Props {
  label: string;
  help: string;
  value: unknown;
  presets: [label: string, text: string][];
  onChange: (value: string) => void;
}

export function MatrixEditor({ label, help, value, presets, onChange }: Props): JSX.Element {
  const rows = Array.isArray(value) ? (value.map((row: unknown) => [row].flat()) as Matrix) : null;
  const text = typeof value === "string" ? value : rows ? toText(rows) : "";
  const matrix = fromText(text);
  const change = (next: Matrix): void => onChange(toText(next));
  return (
    <div onPaste={onPastedMatrix(change)}>
      <Field label={label} help={help}>
        {presets.length > 0 && (
          <Select
            label={t("matrix.preset")}
            value={presets.some(([, preset]) => preset === text) ? text : ""}
            options={[
              ...presets.map(([name, preset]) => [preset, translate(name)] as const),
              ["", t("element.own")],
            ]}
            onChange={(preset) => onChange(preset || text)}
          />
        )}
        {matrix && Math.max(...shapeOf(matrix)) <= MAX_SIDE && (
          <>
            <NumberGrid
              grid={{ shape: shapeOf(matrix), cells: matrix.flat() }}
              labelOf={(place) => t("matrix.at", place)}
              onNumber={(place, number) => change(withNumber(matrix, place, number || 0))}
            />
            <GridSize
              size={shapeOf(matrix)}
              limit={MAX_SIDE}
              onChange={(size) => change(resized(matrix, size))}
            />
          </>
        )}
        <input
          type="text"
          dir="ltr"
          spellcheck={false}
          aria-label={t("element.text")}
          value={text}
          onInput={(event) => onChange(event.currentTarget.value)}
        />
      </Field>
    </div>
  );
}
