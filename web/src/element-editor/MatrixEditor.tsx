/** A mask of numbers: from a preset, cell by cell, or as text. */
import type { JSX } from "preact";
import type { Size } from "../engine/protocol";
import { t, translate } from "../i18n";
import { GridSize } from "../ui/CellGrid";
import { Field, Select } from "../ui/controls";
import { NumberGrid } from "./NumberGrid";

const MAX_SIDE = 11;

interface Props {
  label: string;
  help: string;
  value: unknown;
  presets: [label: string, text: string][];
  onChange: (value: string) => void;
}

const asText = (rows: unknown[]): string => rows.map((row) => [row].flat().join(" ")).join("/");

export function MatrixEditor({ label, help, value, presets, onChange }: Props): JSX.Element {
  const text = typeof value === "string" ? value : Array.isArray(value) ? asText(value) : "";
  const rows = text.split("/").map((row) => row.trim().split(/\s+/).map(Number));
  const shape: Size = [rows.length, rows[0]?.length ?? 0];
  const fits =
    text !== "" && Math.max(...shape) <= MAX_SIDE && rows.every(({ length }) => length === shape[1]);
  const rebuild = (
    [height, width]: Size,
    valueAt: (row: number, column: number) => number | undefined,
  ): void =>
    onChange(
      asText(
        Array.from({ length: height }, (_, r) => Array.from({ length: width }, (_, c) => valueAt(r, c) || 0)),
      ),
    );
  return (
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
      {fits && (
        <>
          <NumberGrid
            grid={{ shape, cells: rows.flat() }}
            labelOf={(place) => t("matrix.at", place)}
            onNumber={([row, column], number) =>
              rebuild(shape, (r, c) => (r === row && c === column ? number : rows[r]?.[c]))
            }
          />
          <GridSize
            size={shape}
            limit={MAX_SIDE}
            onChange={(size) => rebuild(size, (r, c) => rows[r]?.[c])}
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
  );
}
