import type { Message } from "../../i18n";

/** The line that an error in a user's code points at. */
export function failedLineOf({ values: { line, error } }: Message): number | undefined {
  if (typeof error === "object") return failedLineOf(error);
  return typeof line === "string" ? Number(line) : undefined;
}
