/** The tab that tries the step's laws on the user's own picture and element. */
import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { Step } from "../../../engine/protocol";
import { formatCount, formatMessage, t } from "../../../i18n";
import { useAnswer } from "../../../state/view/answer";
import { changed } from "../../../state/work/edits";
import { editRecipe } from "../../../state/work/work";
import { Button } from "../../../ui/controls";
import { Finding, NoFindings, useMarks } from "./findings";

export function Laws({ step }: { step: Step }): JSX.Element {
  const marked = useSignal<string | null>(null);
  const { value, error, isWaiting } = useAnswer("laws", { step: step.id, marked: marked.value });
  useMarks(value?.marks, value?.rows.find(({ id }) => id === value.marks?.name)?.statement ?? "");
  if (!value) return <p>{error ?? t("engine.working")}</p>;
  if (value.rows.length === 0) return <NoFindings text={t("laws.none")} operations={value.operations} />;
  return (
    <>
      <ul class="findings" aria-busy={isWaiting}>
        {value.rows.map(({ id, title, meaning, statement, isLaw, causes, difference }) => {
          const count = formatCount(difference?.count ?? 0);
          const remedy = Object.fromEntries(causes.flatMap(({ params }) => Object.entries(params)));
          const mend = (): void =>
            editRecipe((recipe) => changed(recipe, step.id, { params: { ...step.params, ...remedy } }));
          const [ifNot, ifSo] = isLaw
            ? (["laws.broken", "laws.holds"] as const)
            : (["laws.noLaw", "laws.byChance"] as const);
          return (
            <Finding
              key={id}
              title={formatMessage(title)}
              verdict={t(difference ? ifNot : ifSo, { count })}
              tone={!isLaw ? "plain" : difference ? "bad" : "good"}
              difference={difference}
              isMarked={value.marks?.name === id}
              onMark={() => (marked.value = value.marks?.name === id ? "" : id)}
            >
              <p dir="ltr" class="finding-statement">
                {statement}
              </p>
              <small>{formatMessage(meaning)}</small>
              {causes.map(({ text }) => (
                <p key={text.template}>{formatMessage(text)}</p>
              ))}
              {Object.keys(remedy).length > 0 && <Button label={t("laws.apply")} onClick={mend} />}
            </Finding>
          );
        })}
      </ul>
      <small>{t("laws.key")}</small>
    </>
  );
}
