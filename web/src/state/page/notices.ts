/** Messages that belong to no step. An error stays until it is dismissed or the next task begins. */
import { signal } from "@preact/signals";

export interface Notice {
  tone: "info" | "error";
  text: string;
  action?: { label: string; run: () => void };
  /** Until it is answered or dismissed, whatever else happens. */
  stays?: boolean;
}

const READING_MILLISECONDS = 8000;

export const notices = signal<Notice[]>([]);

export function dismiss(notice: Notice): void {
  notices.value = notices.value.filter((other) => other !== notice);
}

export function notify(notice: Notice): void {
  const others = notices.value.filter(({ text }) => text !== notice.text);
  notices.value = [...others.filter(({ stays }, at) => stays || at >= others.length - 2), notice];
  if (notice.tone === "info" && !notice.action && !notice.stays)
    setTimeout(() => dismiss(notice), READING_MILLISECONDS);
}

export const showInfo = (text: string): void => notify({ tone: "info", text });
export const showError = (text: string): void => notify({ tone: "error", text });
