import type { JSX } from "preact";
import type { Step } from "../../engine/protocol";

export function WhyPixel({ step }: { step: Step }): JSX.Element {
  return <p>{step.op}</p>;
}
