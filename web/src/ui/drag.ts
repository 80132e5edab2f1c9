/** Pressing and dragging on a control that lies in a page which a finger may only want to scroll. */
import type { DOMAttributes } from "preact";
import { useRef } from "preact/hooks";
import { keepInPlace } from "./anchor";

/** In screen pixels: a finger that moves less than this is standing still. */
export const FINGER_SLOP = 10;
const HOLD_MILLISECONDS = 400;

/** A place on the control, from 0 to 1 each way; a drag may go beyond that. */
export interface Spot {
  across: number;
  down: number;
}

interface Actions<E> {
  onPress: (spot: Spot, control: E) => void;
  /** If there is none, each move is another press. */
  onDrag?: (spot: Spot, control: E) => void;
  onHover?: (spot: Spot | null) => void;
  /** Whether a finger that rests first may then drag in any direction. */
  holds?: boolean;
  /** A native control follows the mouse by itself, and may keep the click of a tap to itself. */
  isNative?: boolean;
}

interface Contact {
  start: PointerEvent;
  phase: "undecided" | "dragging";
  timer?: number;
}

function spotOf({ clientX, clientY }: PointerEvent, control: Element): Spot {
  const { left, top, width, height } = control.getBoundingClientRect();
  return { across: (clientX - left) / width, down: (clientY - top) / height };
}

/**
 * A mouse acts at once. A finger or pen acts only when it taps or sets off sideways; otherwise the page scrolls.
 * Spread the result on the control.
 */
export function useDrag<E extends Element>(actions: Actions<E>): DOMAttributes<E> {
  const contact = useRef<Contact | null>(null);
  const latest = useRef(actions);
  latest.current = actions;

  const end = (): void => {
    clearTimeout(contact.current?.timer);
    contact.current = null;
  };
  const press = ({ start }: Contact, control: E): void => {
    keepInPlace(control);
    latest.current.onPress(spotOf(start, control), control);
  };
  const begin = (held: Contact, control: E): void => {
    clearTimeout(held.timer);
    held.phase = "dragging";
    press(held, control);
  };
  const tap = (control: E): void => {
    if (contact.current) press(contact.current, control);
    end();
  };
  const isDragging = (): boolean => contact.current?.phase === "dragging";

  return {
    ...{ "data-drag": "" },
    onPointerDown(event) {
      const control = event.currentTarget;
      end();
      if (event.button !== 0 || !event.isPrimary) return; // a second finger means a pinch
      if (actions.isNative && event.pointerType === "mouse") return;
      const held: Contact = (contact.current = { start: event, phase: "undecided" });
      control.setPointerCapture(event.pointerId);
      if (event.pointerType === "mouse") begin(held, control);
      else if (actions.holds) held.timer = window.setTimeout(() => begin(held, control), HOLD_MILLISECONDS);
    },
    onPointerMove(event) {
      const [held, control] = [contact.current, event.currentTarget];
      if (event.pointerType === "mouse") actions.onHover?.(spotOf(event, control));
      if (!held || event.buttons === 0) return;
      if (held.phase === "undecided") {
        const [across, down] = [event.clientX - held.start.clientX, event.clientY - held.start.clientY];
        if (Math.hypot(across, down) < FINGER_SLOP) return;
        if (Math.abs(across) > 2 * Math.abs(down)) begin(held, control);
        else end();
      }
      if (!isDragging()) return;
      keepInPlace(control);
      (actions.onDrag ?? actions.onPress)(spotOf(event, control), control);
    },
    onPointerUp({ currentTarget }) {
      clearTimeout(contact.current?.timer);
      if (isDragging()) end();
      else if (actions.isNative) tap(currentTarget);
    },
    // The click, and not the lift, is the tap: a touch that only halts a scroll gives none.
    onClick: ({ currentTarget }) => tap(currentTarget),
    onPointerCancel: end,
    onPointerLeave({ pointerType }) {
      if (pointerType === "mouse") actions.onHover?.(null); // a finger leaves at every lift
    },
    onTouchMove(event) {
      if (isDragging() && event.cancelable) event.preventDefault();
    },
    onContextMenu(event) {
      if (contact.current && contact.current.start.pointerType !== "mouse") event.preventDefault();
    },
  };
}
