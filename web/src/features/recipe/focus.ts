/** Bringing a step before the user. */
import { signal } from "@preact/signals";
import type { RefObject } from "preact";
import { useEffect } from "preact/hooks";
import { isOutdated } from "../../state/view/scene";

/** The id of the step that is to get the focus. */
export const stepToFocus = signal<string | null>(null);

/** The focus goes to the step's name and not to a field, which would raise a phone's keyboard. */
export function useStepFocus(id: string, card: RefObject<HTMLElement>): void {
  const isAwaited = stepToFocus.value === id;
  const hasResult = isAwaited && !isOutdated.value;
  useEffect(() => {
    if (isAwaited) card.current?.querySelector<HTMLElement>(".step-name")?.focus({ preventScroll: true });
  }, [isAwaited]);
  // Twice, since the result can bring further steps, notes and a table, which push the step away.
  useEffect(() => {
    if (isAwaited && card.current?.contains(document.activeElement))
      card.current.scrollIntoView({ block: "nearest" });
    if (hasResult) stepToFocus.value = null;
  }, [isAwaited, hasResult]);
}
