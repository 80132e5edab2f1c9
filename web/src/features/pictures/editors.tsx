/** Small pictures, cell by cell. */
import type { JSX } from "preact";
import type { Size } from "../../engine/protocol";
import { t } from "../../i18n";
import { changeSource, openText } from "../../state/actions/open";
import { fromLines, linesOf, onPastedMatrix, resized, shapeOf, withNumber } from "../../state/work/matrix";
import type { Matrix } from "../../state/work/matrix";
import { MAX_GRID_SIDE, resizedRows, withCell } from "../../state/work/sources";
import { work } from "../../state/work/work";
import { NumberGrid } from "../../widgets/element-editor/NumberGrid";
import { CellGrid, GridSize, TouchHint } from "../../widgets/grid/CellGrid";

interface Props {
  name: string;
  rows: string[];
}

export function Painter({ name, rows }: Props): JSX.Element {
  const size: Size = [rows.length, rows[0]?.length ?? 0];
  // Several cells can be painted between two renders, so each starts from the latest rows.
  const latest = (): string[] => {
    const source = work.value.pictures[name];
    return source?.type === "grid" ? source.rows : rows;
  };
  const change = (next: string[]): void => changeSource(name, { type: "grid", rows: next });
  return (
    <>
      <CellGrid
        label={t("picture.grid")}
        rows={rows}
        letters="01"
        onPaint={(place, letter) => change(withCell(latest(), place, letter))}
      />
      <TouchHint />
      <GridSize size={size} limit={MAX_GRID_SIDE} onChange={(next) => change(resizedRows(rows, next))} />
    </>
  );
}

export function Numbers({ name, rows }: Props): JSX.Element {
  const matrix = fromLines(rows) ?? [];
  const change = (next: Matrix): void => changeSource(name, { type: "matrix", rows: linesOf(next) });
  const replace = (pasted: Matrix): void => openText(`[${linesOf(pasted).join(";")}]`, name);
  return (
    <>
      <div role="group" aria-label={t("picture.matrix")} onPaste={onPastedMatrix(replace)}>
        <NumberGrid
          grid={{ shape: shapeOf(matrix), cells: matrix.flat() }}
          labelOf={(place) => t("picture.pixelAt", place)}
          onNumber={(place, number) => change(withNumber(matrix, place, number))}
        />
      </div>
      <GridSize
        size={shapeOf(matrix)}
        limit={MAX_GRID_SIDE}
        onChange={(size) => change(resized(matrix, size))}
      />
    </>
  );
}
