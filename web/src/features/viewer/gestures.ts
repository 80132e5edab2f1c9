/** Zoom and pan by wheel, drag, pinch and keys. */
import type { DOMAttributes, TargetedMouseEvent } from "preact";
import { useRef } from "preact/hooks";
import type { Size } from "../../engine/protocol";
import { isEmbed } from "../../state/page/embed";
import {
  camera,
  cameraOf,
  keepInSight,
  pan,
  pixelAt,
  hoveredPixel,
  zoomBy,
  type Viewport,
} from "../../state/view/camera";
import { chosenPixel, tab } from "../../state/view/explanation";
import { FINGER_SLOP } from "../../ui/drag";
import { ARROWS, clamp } from "../../ui/numbers";

export const ZOOM_STEP = 1.5;
const PAN_STEP = 48;
const LONG_STEP = 10;
const TAP_DISTANCE = 5;
const ZOOM_KEYS: Partial<Record<string, number>> = { "+": ZOOM_STEP, "=": ZOOM_STEP, "-": 1 / ZOOM_STEP };

interface Point {
  x: number;
  y: number;
}

function pointOf(event: TargetedMouseEvent<HTMLCanvasElement>): Point {
  const { left, top } = event.currentTarget.getBoundingClientRect();
  return { x: event.clientX - left, y: event.clientY - top };
}

const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);

function moveChosen(viewport: Viewport, [down, right]: Size, stride: number): void {
  const [row, column] = chosenPixel.value ?? [0, 0];
  const next: Size = [
    clamp(row + down * stride, 0, viewport.size[0] - 1),
    clamp(column + right * stride, 0, viewport.size[1] - 1),
  ];
  chosenPixel.value = hoveredPixel.value = next;
  keepInSight(viewport, next);
}

export function useGestures(
  viewport: Viewport,
  onTap: (pixel: Size) => void,
): DOMAttributes<HTMLCanvasElement> {
  const touch = useRef({ down: new Map<number, Point>(), hasMoved: false }).current;
  return {
    onWheel(event) {
      if (isEmbed && !event.ctrlKey && !event.metaKey) return; // the wheel is the course page's
      event.preventDefault();
      const { x, y } = pointOf(event);
      // A trackpad's pinch arrives as a wheel with Ctrl held, in far smaller amounts.
      const pixels = event.deltaY * (event.deltaMode === 0 ? 1 : 32) * (event.ctrlKey ? 4 : 1);
      zoomBy(viewport, Math.exp(-pixels / 400), x, y);
    },
    onPointerDown(event) {
      if (event.button !== 0) return;
      const point = pointOf(event);
      event.currentTarget.setPointerCapture(event.pointerId);
      touch.hasMoved = touch.down.size > 0;
      touch.down.set(event.pointerId, point);
      hoveredPixel.value = pixelAt(viewport, point.x, point.y);
    },
    onPointerMove(event) {
      const [point, last] = [pointOf(event), touch.down.get(event.pointerId)];
      if (!last) hoveredPixel.value = pixelAt(viewport, point.x, point.y);
      const isMouse = event.pointerType === "mouse";
      if (!last || !(touch.hasMoved ||= distance(point, last) > (isMouse ? TAP_DISTANCE : FINGER_SLOP)))
        return;
      const other = [...touch.down.values()].find((one) => one !== last);
      touch.down.set(event.pointerId, point);
      if (!isMouse && !other && !camera.value) return; // all is in sight, so the swipe was meant to scroll
      pan(viewport, (point.x - last.x) / touch.down.size, (point.y - last.y) / touch.down.size);
      if (other) {
        const factor = distance(point, other) / Math.max(distance(last, other), 1);
        zoomBy(viewport, factor, (point.x + other.x) / 2, (point.y + other.y) / 2);
      }
    },
    onPointerUp(event) {
      if (touch.down.delete(event.pointerId) && !touch.hasMoved && hoveredPixel.value)
        onTap(hoveredPixel.value);
    },
    onPointerCancel(event) {
      touch.down.delete(event.pointerId);
    },
    onPointerLeave({ pointerType }) {
      if (pointerType === "mouse") hoveredPixel.value = null; // a finger leaves at every lift
    },
    onKeyDown(event) {
      const [arrow, factor] = [ARROWS[event.key], ZOOM_KEYS[event.key]];
      const stride = event.shiftKey ? cameraOf(viewport).zoom : PAN_STEP;
      if (event.ctrlKey || event.metaKey || event.altKey) return;
      if (arrow && tab.value === "pixel") {
        event.preventDefault();
        moveChosen(viewport, arrow, event.shiftKey ? LONG_STEP : 1);
        return;
      }
      if (arrow) pan(viewport, -arrow[1] * stride, -arrow[0] * stride);
      else if (factor) zoomBy(viewport, factor);
      else if (event.key === "0") camera.value = null;
      else if (event.key !== "Enter") return;
      event.preventDefault();
      hoveredPixel.value = pixelAt(viewport, viewport.box.width / 2, viewport.box.height / 2);
      if (event.key === "Enter" && hoveredPixel.value) onTap(hoveredPixel.value);
    },
  };
}
