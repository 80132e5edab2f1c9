/** What the Laws and Libraries tabs share: pixels that differ, in words and on the picture. */
import { batch } from "@preact/signals";
import { CircleCheck, CircleX, Info } from "lucide-preact";
import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { operationOf } from "../../../engine/catalogue";
import type { Difference, MarkedDifference } from "../../../engine/protocol";
import { formatCount, formatValue, t, translate } from "../../../i18n";
import { annotation, resultOverride } from "../../../state/view/overlay";
import { Button } from "../../../ui/controls";
import { Key } from "../../../widgets/drawing/Legend";
import { paintRings } from "../pixel/overlay";
import "./checks.css";

export function useMarks(marks: MarkedDifference | null | undefined, title: string): void {
  useLayoutEffect(() => {
    if (!marks) return;
    const legend = (
      <span class="legend">
        <Key colour="var(--origin)" text={t("checks.marked", { count: formatCount(marks.count) })} />
      </span>
    );
    batch(() => {
      resultOverride.value = { title, layer: marks.layer, drawing: marks.drawing ?? undefined, legend };
      annotation.value = (context, frame, side) =>
        paintRings(context, frame, side === "output" ? marks.circled : []);
    });
    return () => {
      resultOverride.value = annotation.value = null;
    };
  }, [marks, title]);
}

interface Props {
  title: string;
  verdict: string;
  tone: "good" | "bad" | "plain";
  difference: Difference | null;
  isMarked: boolean;
  onMark: () => void;
  children: ComponentChildren;
}

export function Finding({
  title,
  verdict,
  tone,
  difference,
  isMarked,
  onMark,
  children,
}: Props): JSX.Element {
  const Icon = { good: CircleCheck, bad: CircleX, plain: Info }[tone];
  const values = (side: Float64Array): string =>
    Array.from(side, (value) => formatValue(value, 5)).join(", ");
  return (
    <li class="finding" data-tone={tone} aria-label={title}>
      <h3>{title}</h3>
      <p class="finding-verdict">
        <Icon aria-hidden /> {verdict}
      </p>
      {children}
      {difference && (
        <>
          <small>
            {t("checks.first", {
              row: difference.pixel[0],
              column: difference.pixel[1],
              left: values(difference.left),
              right: values(difference.right),
            })}
          </small>
          <Button label={t("checks.mark")} pressed={isMarked} onClick={onMark} />
        </>
      )}
    </li>
  );
}

export function NoFindings({ text, operations }: { text: string; operations: string[] }): JSX.Element {
  const titles = operations.map((op) => translate(operationOf({ op }).title)).join(", ");
  return (
    <p>
      <strong>{text}</strong> {t("checks.available", { titles })}
    </p>
  );
}
