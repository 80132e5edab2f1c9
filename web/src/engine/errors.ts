import { formatMessage, t, translate } from "../i18n";
import { operationOf } from "./catalogue";
import type { Problem } from "./protocol";

/** A user's mistake, as Python reported it. */
export class InputError extends Error {
  constructor(readonly problem: Problem) {
    const { step, operation, message } = problem;
    const title = operation ? translate(operationOf({ op: operation }).title) : "";
    const place = operation ? "error.atOperation" : "error.atStep";
    super(step ? t(place, { step, title, message: formatMessage(message) }) : formatMessage(message));
  }
}

/** Python did not start, and the message says why. */
export class CannotStart extends Error {}

/** The user pressed Stop. */
export class Stopped extends Error {}

/** The same caller has asked for something newer. */
export class Superseded extends Error {}
