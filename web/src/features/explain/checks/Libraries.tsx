/** The tab that shows what scikit-image, SciPy and OpenCV would give, and why that differs. */
import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { Step } from "../../../engine/protocol";
import { formatCount, formatMessage, t } from "../../../i18n";
import { useAnswer } from "../../../state/view/answer";
import { Finding, NoFindings, useMarks } from "./findings";

export function Libraries({ step }: { step: Step }): JSX.Element {
  const marked = useSignal<string | null>(null);
  const { value, error, isWaiting } = useAnswer("libraries", { step: step.id, marked: marked.value });
  useMarks(value?.marks, value?.marks?.name ?? "");
  if (!value) return <p>{error ?? t("engine.working")}</p>;
  if (value.rows.length === 0) return <NoFindings text={t("libraries.none")} operations={value.operations} />;
  return (
    <>
      <ul class="findings" aria-busy={isWaiting}>
        {value.rows.map(({ library, code, causes, difference }) => (
          <Finding
            key={library}
            title={library}
            verdict={
              difference
                ? t("libraries.differs", { count: formatCount(difference.count) })
                : t("libraries.same")
            }
            tone={difference ? "bad" : "good"}
            difference={difference}
            isMarked={value.marks?.name === library}
            onMark={() => (marked.value = value.marks?.name === library ? "" : library)}
          >
            {Object.entries(causes).map(([name, cause]) => (
              <p key={name}>{formatMessage(cause)}</p>
            ))}
            <pre dir="ltr">{code}</pre>
          </Finding>
        ))}
      </ul>
      <small>{t("libraries.key")}</small>
    </>
  );
}
