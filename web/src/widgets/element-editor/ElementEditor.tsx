/** Edits an element or a hit-or-miss template: by shape, as text, or cell by cell. */
import { useSignal } from "@preact/signals";
import { Crosshair, FlipHorizontal2, Mountain, RotateCcw } from "lucide-preact";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { site } from "../../engine/catalogue";
import type { ElementCells, Size } from "../../engine/protocol";
import { t, translate } from "../../i18n";
import { onPastedMatrix, type Matrix } from "../../state/work/matrix";
import { Button, Field, Select } from "../../ui/controls";
import { isHandheld } from "../../ui/layout";
import { Slider } from "../../ui/Slider";
import { CellGrid, GridSize, TouchHint } from "../grid/CellGrid";
import * as edits from "./cells";
import { NumberGrid } from "./NumberGrid";
import "./element-editor.css";

/** Past this many cells a side they are too small to hit, and the element is only drawn. */
const MAX_PAINTED_SIDE = 25;
const MAX_TYPED_SIDE = 11;
const OWN = "own";

const sideLimitOf = ({ flat }: ElementCells): number => (flat ? MAX_PAINTED_SIDE : MAX_TYPED_SIDE);

interface Props {
  label: string;
  value: unknown;
  isTemplate: boolean;
  /** Python's reading of the value, which may lag behind it. */
  cells: ElementCells | undefined;
  onChange: (value: unknown) => void;
}

export function ElementEditor({ label, value, isTemplate, cells, onChange }: Props): JSX.Element {
  const preset = edits.presetOf(value);
  const grid = edits.fromValue(value) ?? cells;
  const shapes = Object.entries(site.shapes).filter(([, { flat }]) => flat || !isTemplate);
  const chooseShape = (name: string): void => {
    const chosen = edits.presetOf(name);
    onChange(chosen ? edits.presetText(chosen) : grid ? edits.toValue(grid) : "111/111/111");
  };
  // The first painted cell ends the preset. Its sliders' room stays, so that the grid does not move.
  const sliders = useRef(1);
  if (preset) sliders.current = Math.max(preset.shape.measures.length, 1);
  const take = (matrix: Matrix): void => onChange(edits.toValue(edits.fromMatrix(matrix)));
  return (
    <div class="element-editor" role="group" aria-label={label} onPaste={onPastedMatrix(take)}>
      <Field label={label}>
        <div class="element-name">
          <Select
            label={t("element.shape")}
            value={preset?.name ?? OWN}
            options={[
              ...shapes.map(([name, shape]) => [name, translate(shape.label)] as const),
              [OWN, t("element.own")],
            ]}
            onChange={chooseShape}
          />
          <input
            type="text"
            dir="ltr"
            spellcheck={false}
            autocapitalize="off"
            aria-label={t("element.text")}
            placeholder={t("element.fromGrid")}
            value={typeof value === "string" ? value : ""}
            onInput={(event) => onChange(event.currentTarget.value)}
          />
        </div>
      </Field>
      <div class="element-sizes" style={{ "--rows": sliders.current }}>
        {preset?.shape.measures.map((measure, at) => (
          <Slider
            key={`${preset.name}${at}`}
            label={translate(measure.label)}
            value={preset.numbers[at] ?? null}
            range={[Math.max(measure.minimum, 0), measure.slider]}
            step={measure.whole ? 1 : 0.5}
            onChange={(number) => {
              const numbers = preset.numbers.map((old, index) => (index === at ? (number ?? old) : old));
              onChange(edits.presetText({ ...preset, numbers }));
            }}
          />
        ))}
        {grid && !preset?.shape.measures.length && Math.max(...grid.shape) <= sideLimitOf(grid) && (
          <GridSize
            size={grid.shape}
            limit={sideLimitOf(grid)}
            onChange={(shape) =>
              onChange(edits.toValue(edits.resized(grid, shape, isTemplate || !grid.flat ? NaN : 0)))
            }
          />
        )}
      </div>
      {grid && <GridEditor {...{ grid, preset, isTemplate, onChange }} />}
    </div>
  );
}

type GridProps = Pick<Props, "isTemplate" | "onChange"> & { grid: ElementCells; preset: edits.Preset | null };

function GridEditor({ grid, preset, isTemplate, onChange }: GridProps): JSX.Element {
  const movesOrigin = useSignal(false);
  // Several cells can be painted between two renders, so each starts from the latest grid.
  const latest = useRef(grid);
  latest.current = grid;
  const change = (next: ElementCells): void => onChange(edits.toValue((latest.current = next)));
  const moveOrigin = (origin: Size): void => {
    movesOrigin.value = false;
    if (preset) onChange(edits.presetText(preset) + edits.originText({ ...grid, origin }));
    else change({ ...grid, origin });
  };
  const isSmall = Math.max(...grid.shape) <= sideLimitOf(grid);
  const isTyped = isSmall && !grid.flat;
  const paintHint = grid.flat
    ? isTemplate
      ? "element.templateHint"
      : isHandheld.value
        ? "element.dotHint"
        : "element.hint"
    : "element.heightsHint";
  return (
    <>
      <div class="element-grid">
        {isTyped && !movesOrigin.value ? (
          <NumberGrid
            grid={grid}
            labelOf={(place) => t("element.heightAt", place)}
            onNumber={(place, height) => change(edits.painted(grid, place, height))}
          />
        ) : isSmall ? (
          <CellGrid
            label={t("element.cells")}
            rows={edits.lettersOf(grid)}
            letters={grid.flat ? (isTemplate ? "10x" : "10") : ""}
            origin={grid.origin}
            movesOrigin={movesOrigin.value}
            onPaint={(place, letter) => change(edits.painted(latest.current, place, Number(letter)))}
            onOrigin={moveOrigin}
          />
        ) : (
          <Picture grid={grid} />
        )}
        <div class="element-tools">
          <Button
            icon={Crosshair}
            label={t("element.moveOrigin")}
            caption={t("caption.origin")}
            pressed={movesOrigin.value}
            disabled={!isSmall}
            onClick={() => (movesOrigin.value = !movesOrigin.value)}
          />
          <Button
            icon={FlipHorizontal2}
            label={t("element.reflect")}
            caption={t("caption.reflect")}
            onClick={() => change(edits.reflected(grid))}
          />
          <Button
            icon={RotateCcw}
            label={t("element.rotate")}
            caption={t("caption.rotate")}
            onClick={() => change(edits.rotated(grid))}
          />
          {!isTemplate && (
            <Button
              icon={Mountain}
              label={t("element.heights")}
              caption={t("caption.heights")}
              pressed={!grid.flat}
              disabled={Math.max(...grid.shape) > MAX_TYPED_SIDE}
              onClick={() => change(edits.withHeights(grid, grid.flat))}
            />
          )}
        </div>
      </div>
      {isSmall && grid.flat && <TouchHint />}
      <small>
        {t(!isSmall ? "element.tooLarge" : movesOrigin.value ? "element.originHint" : paintHint, {
          rows: grid.shape[0],
          columns: grid.shape[1],
        })}
      </small>
    </>
  );
}

function Picture({ grid }: { grid: ElementCells }): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const [rows, columns] = grid.shape;
  useLayoutEffect(() => {
    const context = canvas.current?.getContext("2d");
    if (!context) return;
    const image = new ImageData(columns, rows);
    for (let at = 0; at < rows * columns; at++) {
      const value = grid.cells[at] ?? NaN;
      if (grid.flat ? value === 1 : !Number.isNaN(value)) image.data.set([26, 150, 140, 255], 4 * at);
    }
    context.putImageData(image, 0, 0);
    context.fillStyle = "#e69f00";
    context.fillRect(grid.origin[1], grid.origin[0], 1, 1);
  }, [grid]);
  return <canvas ref={canvas} width={columns} height={rows} role="img" aria-label={t("element.cells")} />;
}
