/** Where a given or an answer is entered: as text, in its cells, or from a figure. The text is what counts. */
import { useSignal } from "@preact/signals";
import { Eraser, ScanLine } from "lucide-preact";
import type { ComponentChildren, JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { GivenReading, GivenRole, Pixel, ReadFigure, SheetMatrix, Size } from "../../engine/protocol";
import { formatMessage, t } from "../../i18n";
import { numberOf, resized, shapeOf, withNumber, type Matrix } from "../../state/work/matrix";
import { MAX_GRID_SIDE } from "../../state/work/sources";
import { Button, FileButton, Segmented } from "../../ui/controls";
import { messageOf } from "../../ui/errors";
import { NumberGrid } from "../../widgets/element-editor/NumberGrid";
import "../../widgets/element-editor/element-editor.css";
import { CellGrid, GridSize } from "../../widgets/grid/CellGrid";
import { deliveredFigure, readFigure, takeFigure } from "./figures";
import { countFrom, lettersOf, matrixText } from "./notation";
import { Notes, Value } from "./Value";

/** The matrix to fill in while the text is empty. */
export type Blank = Pick<SheetMatrix, "type" | "size" | "first">;

interface Props {
  name: string;
  role: GivenRole | "answer";
  text: string;
  /** What Python made of the text, or of an earlier one. */
  reading?: GivenReading;
  blank: Blank | null;
  placeholder: string;
  wrong?: Pixel[];
  /** `cell` is given if only that cell has changed. */
  onText: (text: string, cell?: Pixel) => void;
  children?: ComponentChildren;
}

interface Cells {
  values: Matrix;
  isBinary: boolean;
  /** The origin, if the text marks it. */
  mark: Pixel | null;
}

export const hasGrid = (role: Props["role"]): boolean => !["points", "histogram", "number"].includes(role);
export const takesFigure = (role: Props["role"]): boolean => hasGrid(role) && role !== "mask";

function cellsOf({ role, text, reading, blank }: Props): Cells | null {
  const value = text.trim() ? reading?.value : null;
  if (value) {
    if (value.type === "table" || value.type === "number" || value.cells.length === 0) return null;
    const isBinary = value.type === "binary" && (role !== "answer" || blank?.type === "binary");
    return {
      values: value.cells.map((row) => row.map(numberOf)),
      isBinary,
      mark: reading?.hasMark ? value.origin : null,
    };
  }
  if (!blank || (text.trim() && reading?.problem)) return null;
  const isBinary = blank.type === "binary";
  const empty = role === "answer" && !isBinary ? NaN : 0;
  return { values: resized([], blank.size).map((row) => row.fill(empty)), isBinary, mark: null };
}

export function Entry(props: Props): JSX.Element {
  const { name, role, text, reading, blank, wrong, onText } = props;
  const tap = useSignal<"cells" | "origin">("cells");
  const figure = useSignal<ReadFigure | { error: string } | "reading" | null>(null);
  // What was painted last stays on show, so that no stroke waits for Python.
  const painted = useRef<{ text: string; cells: Cells; before?: Matrix } | null>(null);
  const isPainted = painted.current?.text === text;
  const cells = isPainted ? (painted.current?.cells ?? null) : cellsOf(props);
  const latest = useRef(cells);
  latest.current = cells;

  const change = (
    changed: (old: Cells) => Partial<Cells>,
    about: { cell?: Pixel; before?: Matrix } = {},
  ): void => {
    const old = latest.current ?? { values: [[0]], isBinary: true, mark: null };
    const next = (latest.current = { ...old, ...changed(old) });
    painted.current = {
      text: matrixText(next.values, next.isBinary, next.mark),
      cells: next,
      before: about.before,
    };
    onText(painted.current.text, about.cell);
  };
  const setCell = (place: Pixel, value: number): void =>
    change(({ values }) => ({ values: withNumber(values, place, value) }), { cell: place });
  // A new size or kind starts from the cells as they were entered, so that changing it back loses nothing.
  const before = (isPainted ? painted.current?.before : undefined) ?? cells?.values ?? [];
  const resize = (size: Size): void => {
    figure.value = null;
    change(
      ({ isBinary, mark }) => ({
        values: asKind(resized(before, size), isBinary),
        mark: mark && mark[0] < size[0] && mark[1] < size[1] ? mark : null,
      }),
      { before },
    );
  };
  const setKind = (isBinary: boolean): void =>
    change(({ values }) => ({ isBinary, values: asKind(resized(before, shapeOf(values)), isBinary) }), {
      before,
    });
  const type = (typed: string): void => {
    figure.value = null;
    onText(typed);
  };
  const hasOrigin = role === "element" || role === "template";
  const openFigure = async (file?: File): Promise<void> => {
    if (!file) return;
    figure.value = "reading";
    try {
      const found = await readFigure(file);
      change(() => ({
        values: found.cells.map((row) => row.map(Number)),
        isBinary: true,
        mark: hasOrigin ? found.origin : null,
      }));
      [figure.value, tap.value] = [found, "cells"];
    } catch (error) {
      figure.value = { error: messageOf(error) };
    }
  };
  const delivered =
    role !== "answer" && deliveredFigure.value?.name === name ? deliveredFigure.value.file : undefined;
  useEffect(() => {
    if (delivered) deliveredFigure.value = null;
    void openFigure(delivered);
  }, [delivered]);

  const value = text.trim() ? reading?.value : null;
  const matrix = value && "first" in value ? value : null;
  const first = (role === "answer" ? blank : (matrix ?? blank))?.first ?? [0, 0];
  const size = shapeOf(cells?.values ?? []);
  const origin = hasOrigin
    ? (cells?.mark ?? (String(matrix?.size) === String(size) ? matrix?.origin : null))
    : null;
  const found =
    typeof figure.value === "object" && figure.value && "image" in figure.value && isPainted
      ? figure.value
      : null;
  const readsFigures = role === "answer" ? blank?.type === "binary" : takesFigure(role);

  return (
    <div
      class="entry"
      onPaste={(event) => readsFigures && void openFigure(takeFigure(event, event.clipboardData))}
      onDrop={(event) => readsFigures && void openFigure(takeFigure(event, event.dataTransfer))}
    >
      <textarea
        dir="ltr"
        wrap="off"
        rows={Math.min(text.split("\n").length, 8)}
        autocapitalize="off"
        autocomplete="off"
        autocorrect="off"
        spellcheck={false}
        aria-label={t("homework.asText", { name })}
        placeholder={props.placeholder}
        value={text}
        onFocus={(event) => event.currentTarget.select()}
        onInput={(event) => type(event.currentTarget.value)}
      />
      {cells && (
        <Numbered
          size={size}
          first={first}
          figure={found?.image}
          letters={cells.isBinary ? 1 : widest(cells.values)}
        >
          {cells.isBinary ? (
            <CellGrid
              label={name}
              rows={lettersOf(cells.values)}
              letters={role === "template" ? "01x" : "01"}
              first={first}
              origin={origin ?? undefined}
              wrong={wrong}
              movesOrigin={hasOrigin && tap.value === "origin"}
              onPaint={(place, letter) => setCell(place, Number(letter))}
              onOrigin={(mark) => hasOrigin && change(() => ({ mark }))}
            />
          ) : (
            <NumberGrid
              grid={{ shape: size, cells: cells.values.flat(), origin: origin ?? undefined }}
              wrong={wrong}
              isUnsigned={(role === "answer" ? blank : (matrix ?? blank))?.type !== "signed"}
              labelOf={({ row, column }) =>
                t("homework.cell", { name, row: row + first[0], column: column + first[1] })
              }
              onNumber={setCell}
            />
          )}
        </Numbered>
      )}
      {!cells && value && value.type !== "number" && <Value label={name} value={value} />}
      {found && (
        <div class="figure-review">
          <p>{t("homework.review")}</p>
          <Notes notes={found.notes} />
          <div class="sheet-actions">
            <Button
              label={t("homework.invert")}
              onClick={() =>
                change(({ values }) => ({ values: values.map((row) => row.map((cell) => 1 - cell)) }))
              }
            />
            <Button label={t("homework.done")} primary onClick={() => (figure.value = null)} />
          </div>
        </div>
      )}
      {hasOrigin && cells?.isBinary && (
        <Segmented
          label={t("homework.tapSets", { name })}
          value={tap.value}
          options={[
            ["cells", t("homework.tapCells")],
            ["origin", t("homework.tapOrigin")],
          ]}
          onChange={(chosen) => (tap.value = chosen)}
        />
      )}
      {role === "picture" && cells && (
        <Segmented
          label={t("homework.kindOf", { name })}
          value={cells.isBinary ? "binary" : "numbers"}
          options={[
            ["binary", t("homework.binary")],
            ["numbers", t("homework.numbers")],
          ]}
          onChange={(kind) => setKind(kind === "binary")}
        />
      )}
      {cells && role !== "answer" && <GridSize size={size} limit={MAX_GRID_SIDE} onChange={resize} />}
      <div class="sheet-actions">
        {props.children}
        {readsFigures && (
          <FileButton
            icon={ScanLine}
            label={t("homework.fromFigure")}
            showsLabel
            quiet
            accept="image/*"
            onFiles={([file]) => void openFigure(file)}
          />
        )}
        {cells && (
          <Button
            icon={Eraser}
            label={t("homework.clear")}
            showsLabel
            quiet
            disabled={!text}
            onClick={() => (role === "answer" ? type("") : change(() => ({ values: resized([], size) })))}
          />
        )}
      </div>
      <div role="status">
        {figure.value === "reading" && <small>{t("homework.readingFigure")}</small>}
        {typeof figure.value === "object" && figure.value && "error" in figure.value && (
          <p class="problem">{figure.value.error}</p>
        )}
        {text.trim() && reading?.problem && <p class="problem">{formatMessage(reading.problem)}</p>}
      </div>
      {text.trim() && <Notes notes={reading?.notes ?? []} />}
    </div>
  );
}

const asKind = (values: Matrix, isBinary: boolean): Matrix =>
  isBinary ? values.map((row) => row.map((cell) => cell && 1)) : values;

const widest = (values: Matrix): number =>
  Math.max(3, ...values.flat().map((cell) => Math.min(String(cell).length, 7)));

interface NumberedProps extends Pick<Blank, "size" | "first"> {
  /** How many characters a cell must hold. */
  letters: number;
  /** To show under the cells, as WebP in base64. */
  figure?: string;
  children: ComponentChildren;
}

/** Row and column numbers around a grid whose cells already have them in their names. */
function Numbered({ size, first, letters, figure, children }: NumberedProps): JSX.Element {
  const numbers = (axis: 0 | 1): JSX.Element => (
    <div class={axis ? "column-numbers" : "row-numbers"} aria-hidden>
      {countFrom(first[axis], size[axis]).map((number) => (
        <span key={number}>{number}</span>
      ))}
    </div>
  );
  return (
    <div class="sheet-scroll" dir="ltr">
      <div class="numbered" style={{ "--rows": size[0], "--columns": size[1], "--letters": letters }}>
        {numbers(1)}
        {numbers(0)}
        {figure && <img src={`data:image/webp;base64,${figure}`} alt={t("homework.figure")} />}
        {children}
      </div>
    </div>
  );
}
