/** Scroll anchoring on one control. Safari has none, and other browsers anchor on what is topmost. */

/** Long enough for the result of an edit to arrive. */
const MILLISECONDS = 3000;

let kept: { control: Element; until: number } | null = null;

function scrollerOf(element: Element): Element | null {
  const parent = element.parentElement;
  return !parent || getComputedStyle(parent).overflowY === "auto" ? parent : scrollerOf(parent);
}

/** For a while, scroll so that the control stays where it is, whatever comes or goes above it. */
export function keepInPlace(control: Element): void {
  const until = performance.now() + MILLISECONDS;
  if (kept?.control === control) {
    kept.until = until;
    return;
  }
  const scroller = scrollerOf(control);
  if (!scroller) return;
  const own = (kept = { control, until });
  const measure = (): { onScreen: number; inContent: number } => {
    const { top } = control.getBoundingClientRect();
    return { onScreen: top, inContent: top + scroller.scrollTop };
  };
  let last = measure();
  const correct = (): void => {
    if (kept === own && (!control.isConnected || performance.now() > own.until)) kept = null;
    if (kept !== own) return;
    const now = measure();
    if (Math.abs(now.inContent - last.inContent) >= 1) scroller.scrollTop += now.onScreen - last.onScreen;
    last = measure();
    requestAnimationFrame(correct);
  };
  requestAnimationFrame(correct);
}
