import { useSignal, type ReadonlySignal } from "@preact/signals";
import type { RefObject } from "preact";
import { useEffect, useLayoutEffect } from "preact/hooks";
import { messageOf } from "./errors";

export interface Box {
  width: number;
  height: number;
}

/** The handler is attached once, so it must read what changes from signals. */
export function useWindowEvent<K extends keyof WindowEventMap>(
  type: K,
  handler: (event: WindowEventMap[K]) => unknown,
): void {
  useEffect(() => {
    addEventListener(type, handler);
    return () => removeEventListener(type, handler);
  }, [type]);
}

/** Work that ends sooner than this would only make the page flicker. */
const NOTICEABLE_MILLISECONDS = 400;

/** Whether a state holds, and has done so for long enough to be shown. */
export function useDelayedFlag(holds: boolean): boolean {
  const hasLasted = useSignal(false);
  useEffect(() => {
    hasLasted.value = false;
    const timer = holds ? setTimeout(() => (hasLasted.value = true), NOTICEABLE_MILLISECONDS) : 0;
    return () => clearTimeout(timer);
  }, [holds]);
  return holds && hasLasted.value;
}

export function useBox(target: RefObject<Element>): ReadonlySignal<Box> {
  const box = useSignal({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => {
      if (entry) box.value = { width: entry.contentRect.width, height: entry.contentRect.height };
    });
    if (target.current) observer.observe(target.current);
    return () => observer.disconnect();
  }, []);
  return box;
}

/** What `load` gives, loaded again whenever a dependency changes. The old value stays meanwhile. */
export function useLoaded<T>(load: () => Promise<T>, dependencies: unknown[]): { value?: T; error?: string } {
  const loaded = useSignal<{ value?: T; error?: string }>({});
  useEffect(() => {
    let isCurrent = true;
    load().then(
      (value) => isCurrent && (loaded.value = { value }),
      (error: unknown) => isCurrent && (loaded.value = { error: messageOf(error) }),
    );
    return () => (isCurrent = false);
  }, dependencies);
  return loaded.value;
}
