/** One canvas. With a second sheet, a divider wipes between the two. */
import { useSignal } from "@preact/signals";
import { ChevronsLeftRight } from "lucide-preact";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Size } from "../../engine/protocol";
import { t } from "../../i18n";
import { cameraOf, mainViewport, hoveredPixel } from "../../state/view/camera";
import { CanvasMapping } from "../../state/view/canvas-mapping";
import { annotation } from "../../state/view/overlay";
import { useDrag } from "../../ui/drag";
import { useBox } from "../../ui/hooks";
import { isHandheld } from "../../ui/layout";
import { ARROWS, clamp } from "../../ui/numbers";
import { paintMarks } from "../../widgets/drawing/marks";
import { useGestures } from "./gestures";
import { GRID_ZOOM, paintContent, type PaneContent } from "./paint";
import { marksOn, tap } from "./taps";

interface Props {
  label: string;
  sheet: PaneContent;
  /** What is fitted to the pane: enough for both pictures, which share one zoom and origin. */
  extent: Size;
  /** Shown to the left of the divider. */
  earlier?: PaneContent;
  isMain?: boolean;
  isOriginal?: boolean;
}

export function Pane({ label, sheet, extent, earlier, isMain, isOriginal = false }: Props): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const box = useBox(canvas).value;
  const split = useSignal(50);
  const side = isMain ? "output" : "input";
  const [shownMarks, annotate] = [marksOn(side), annotation.value];
  const viewport = { box, size: extent };
  const [camera, share] = [cameraOf(viewport), split.value / 100];
  const pixel = camera.zoom >= GRID_ZOOM ? hoveredPixel.value : null;
  const [width, height] = [
    Math.round(box.width * devicePixelRatio),
    Math.round(box.height * devicePixelRatio),
  ];

  const wiping = useDrag<HTMLDivElement>({
    onPress({ across }, { offsetLeft, offsetWidth }) {
      split.value = clamp((100 * (offsetLeft + across * offsetWidth)) / box.width, 0, 100);
    },
  });

  useLayoutEffect(() => {
    if (isMain) mainViewport.value = viewport;
  }, [box, ...viewport.size]);

  // Without a GPU, scaling a large picture takes longer than computing it, so it is drawn only if need be.
  const content = [
    sheet.drawing,
    sheet.layer,
    earlier?.drawing,
    shownMarks.curves,
    shownMarks.probed,
    annotate,
  ];
  const placing = JSON.stringify([
    camera,
    width,
    height,
    extent,
    share,
    pixel,
    shownMarks.points,
    shownMarks.box,
  ]);
  useLayoutEffect(() => {
    const context = canvas.current?.getContext("2d");
    if (!context || width === 0) return;
    context.clearRect(0, 0, width, height);
    paintContent(context, sheet, camera, pixel);
    if (earlier) {
      context.save();
      context.beginPath();
      context.rect(0, 0, Math.round(width * share), height);
      context.clip();
      context.clearRect(0, 0, width, height);
      paintContent(context, earlier, camera, pixel);
      context.restore();
    }
    const frame = new CanvasMapping(context.canvas, camera, viewport.size);
    paintMarks(context, frame, shownMarks);
    context.save();
    annotate?.(context, frame, side);
    context.restore();
  }, [...content, placing]);

  return (
    <div class="pane" dir="ltr">
      <canvas
        ref={canvas}
        width={width}
        height={height}
        tabIndex={0}
        role="img"
        aria-label={label}
        aria-description={t("viewer.keys")}
        {...useGestures(viewport, (place) => tap(place, camera.zoom, side, isOriginal))}
      />
      {earlier && (
        <div
          class="divider"
          style={{ insetInlineStart: `${split.value}%` }}
          role="slider"
          tabIndex={0}
          aria-label={t("viewer.divider")}
          aria-valuenow={Math.round(split.value)}
          {...wiping}
          onKeyDown={({ key }) => (split.value = clamp(split.value + 5 * (ARROWS[key]?.[1] ?? 0), 0, 100))}
        >
          <ChevronsLeftRight aria-hidden />
          {isHandheld.value && <span aria-hidden>{t("caption.drag")}</span>}
        </div>
      )}
    </div>
  );
}
