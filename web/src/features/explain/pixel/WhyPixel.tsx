/** The tab that works one pixel out, and sweeps over a small picture pixel by pixel. */
import { useSignal } from "@preact/signals";
import { Eye, Pause, Play, ScanSearch, StepBack, StepForward } from "lucide-preact";
import type { JSX } from "preact";
import { useEffect, useLayoutEffect } from "preact/hooks";
import type { Size, Step } from "../../../engine/protocol";
import { formatMessage, t } from "../../../i18n";
import { useAnswer } from "../../../state/view/answer";
import { zoomToPixel, mainViewport } from "../../../state/view/camera";
import { chosenPixel } from "../../../state/view/explanation";
import { annotation } from "../../../state/view/overlay";
import { scene } from "../../../state/view/scene";
import { Button } from "../../../ui/controls";
import { isHandheld } from "../../../ui/layout";
import { clamp } from "../../../ui/numbers";
import { NumberBox } from "../../../ui/Slider";
import { Calculation } from "../../../widgets/calculation/Calculation";
import { paintRings, paintStage, paintUnswept } from "./overlay";
import "./why.css";

const MOST_SWEPT_PIXELS = 4096;
/** A sweep takes about this long, within what the eye can follow. */
const [SWEEP_MILLISECONDS, SLOWEST, FASTEST] = [25_000, 700, 30];

export function WhyPixel({ step }: { step: Step }): JSX.Element {
  const [rows, columns] = scene.value?.layers.after.shape ?? [1, 1];
  const within = ([row, column]: Size): Size => [clamp(row, 0, rows - 1), clamp(column, 0, columns - 1)];
  const pixel = within(chosenPixel.value ?? [rows >> 1, columns >> 1]);
  const { value, error, isWaiting } = useAnswer("explain", { step: step.id, pixel });
  const [pointedStage, sweep] = [useSignal(0), useSignal<"off" | "paused" | "playing">("off")];
  const current = Math.min(pointedStage.value, (value?.stages.length ?? 1) - 1);
  const [index, total] = [pixel[0] * columns + pixel[1], rows * columns];
  const goTo = (at: number): void => {
    chosenPixel.value = [Math.floor(clamp(at, 0, total - 1) / columns), clamp(at, 0, total - 1) % columns];
  };

  useLayoutEffect(() => {
    if (chosenPixel.value?.join() !== pixel.join()) chosenPixel.value = pixel;
  });
  useLayoutEffect(() => {
    if (!value) return;
    const hides = sweep.value !== "off";
    annotation.value = (context, frame, side) => {
      if (side === "output" && hides) paintUnswept(context, frame, value.pixel, [rows, columns]);
      if (side === "output") paintRings(context, frame, [value.pixel]);
      else paintStage(context, frame, value.pixel, value.stages[current]);
    };
    return () => (annotation.value = null);
  }, [value, current, sweep.value]);
  useEffect(() => {
    if (sweep.value !== "playing" || isWaiting) return;
    const advance = (): unknown => (index + 1 < total && !error ? goTo(index + 1) : (sweep.value = "off"));
    const timer = setTimeout(advance, clamp(SWEEP_MILLISECONDS / total, FASTEST, SLOWEST));
    return () => clearTimeout(timer);
  }, [sweep.value, isWaiting, index]);

  const isPlaying = sweep.value === "playing";
  const toggle = (): void => {
    if (sweep.value === "off") goTo(0);
    sweep.value = isPlaying ? "paused" : "playing";
  };
  const stepBy = (count: number) => (): void => {
    if (isPlaying) sweep.value = "paused";
    goTo(index + count);
  };
  const box = (axis: 0 | 1, label: string): JSX.Element => (
    <label>
      <span aria-hidden>{label}</span>
      <NumberBox
        label={label}
        value={pixel[axis]}
        step={1}
        onChange={(to) =>
          (chosenPixel.value = within(
            pixel.map((old, at) => (at === axis ? Math.round(to ?? old) : old)) as Size,
          ))
        }
      />
    </label>
  );
  const cells = Math.max(5, ...(value?.stages[current]?.grids[0]?.shape ?? []));
  return (
    <div class="why" aria-busy={isWaiting}>
      <div class="why-bar">
        <strong role="status" aria-live={isPlaying ? "off" : "polite"}>
          {value && formatMessage(value.heading)}
        </strong>
        {box(0, t("pixel.row"))}
        {box(1, t("pixel.column"))}
        <span dir="ltr">
          <Button
            icon={StepBack}
            label={t("pixel.previous")}
            caption={t("caption.previous")}
            quiet
            onClick={stepBy(-1)}
          />
          <Button
            icon={StepForward}
            label={t("pixel.next")}
            caption={t("caption.next")}
            quiet
            onClick={stepBy(1)}
          />
        </span>
        {total <= MOST_SWEPT_PIXELS && (
          <Button
            icon={isPlaying ? Pause : Play}
            label={t(isPlaying ? "pixel.pause" : "pixel.sweep")}
            showsLabel={!isPlaying}
            onClick={toggle}
          />
        )}
        {sweep.value !== "off" && (
          <Button icon={Eye} label={t("pixel.whole")} onClick={() => (sweep.value = "off")} />
        )}
        {Math.max(rows, columns) > 16 && (
          <Button
            icon={ScanSearch}
            label={t("pixel.zoom")}
            showsLabel
            onClick={() => mainViewport.value && zoomToPixel(mainViewport.value, pixel, cells)}
          />
        )}
      </div>
      {error && <p class="problem">{error}</p>}
      {value && (
        <Calculation stages={value.stages} current={current} onPoint={(at) => (pointedStage.value = at)} />
      )}
      <small>
        {t(isHandheld.value ? "pixel.touchHint" : "pixel.hint")}{" "}
        {value && t(value.isWorkedOut ? "pixel.key" : "pixel.read")}
      </small>
    </div>
  );
}
