/** One exercise: its question, the student's answer, and what is said of that. */
import { useSignal } from "@preact/signals";
import { CircleCheck, CircleX, Dices } from "lucide-preact";
import type { JSX } from "preact";
import { stopEngine } from "../../engine/engine";
import { InputError, Stopped } from "../../engine/errors";
import type { Question, TitledPanel } from "../../engine/protocol";
import { formatMessage, t } from "../../i18n";
import { Button } from "../../ui/controls";
import { messageOf } from "../../ui/errors";
import { useLoaded } from "../../ui/hooks";
import { Calculation } from "../../widgets/calculation/Calculation";
import { failedLineOf } from "../../widgets/code/failure";
import { EngineStatus } from "../../widgets/status/EngineStatus";
import { AnswerForm } from "./AnswerForm";
import type { Library } from "./library";
import { OpenInWorkbench } from "../../widgets/sharing/OpenInWorkbench";
import { Panel } from "./Panel";
import { progress, recordAttempt } from "./progress";
import {
  blankAnswer,
  exerciseTitle,
  fetchQuestion,
  markAnswer,
  newSeed,
  workOf,
  type MarkedAnswer,
} from "./questions";

interface Props {
  id: string;
  library: Library;
  /** With one, it starts at once. */
  firstSeed?: number;
}

export function Exercise({ id, library, firstSeed }: Props): JSX.Element {
  const [seed, title, done] = [useSignal(firstSeed), exerciseTitle(id, library), progress.value[id]];
  return (
    <section class="exercise" aria-label={title}>
      <header>
        <strong>{title}</strong>
        {done && done.solved > 0 && (
          <small class="solved">
            <CircleCheck aria-hidden /> {t("exercise.solved", { count: done.solved })}
          </small>
        )}
        {seed.value === undefined ? (
          <Button label={t("exercise.start")} onClick={() => (seed.value = done?.open ?? newSeed())} />
        ) : (
          <Button
            icon={Dices}
            label={t("exercise.another")}
            showsLabel
            onClick={() => (seed.value = newSeed())}
          />
        )}
      </header>
      {seed.value !== undefined && <Loading key={seed.value} id={id} seed={seed.value} />}
    </section>
  );
}

function Loading({ id, seed }: { id: string; seed: number }): JSX.Element {
  const { value, error } = useLoaded(() => fetchQuestion({ id, seed }), []);
  if (error) return <p class="problem">{error}</p>;
  return value ? <Attempt id={id} seed={seed} question={value} /> : <EngineStatus />;
}

export const Panels = ({ panels }: { panels: TitledPanel[] }): JSX.Element => (
  <>
    {panels.map((panel, at) => (
      <Panel key={at} title={formatMessage(panel.title)} content={panel} />
    ))}
  </>
);

function Attempt({ id, seed, question }: { id: string; seed: number; question: Question }): JSX.Element {
  const [answer, outcome] = [
    useSignal(blankAnswer(question)),
    useSignal<MarkedAnswer | Error | "shown" | "waiting" | null>(null),
  ];
  const counts = useSignal(true);
  const now = outcome.value;
  const verdict = now && typeof now === "object" && !(now instanceof Error) ? now : null;
  const check = async (): Promise<void> => {
    if (outcome.value === "waiting") return;
    outcome.value = "waiting";
    try {
      const marked = (outcome.value = await markAnswer({ id, seed }, question, answer.value));
      if (counts.value) recordAttempt(id, seed, marked.isRight);
      counts.value &&= !marked.isRight;
    } catch (error) {
      outcome.value =
        error instanceof Stopped ? null : error instanceof Error ? error : new Error(messageOf(error));
    }
  };
  const show = (): void => {
    [answer.value, outcome.value, counts.value] = [question.solution, "shown", false];
  };
  const work = verdict?.work ?? ((verdict || now === "shown") && question.work);
  const pixel = verdict?.work ? verdict.wrong[0] : undefined;
  const canStop = now === "waiting" && question.form === "code";
  return (
    <>
      <p>{formatMessage(question.prompt)}</p>
      <div class="drawn-row" data-form={question.form}>
        <Panels panels={question.panels} />
        <AnswerForm
          question={question}
          answer={answer.value}
          wrong={verdict && question.form !== "code" ? verdict.wrong : []}
          failedLine={now instanceof InputError ? failedLineOf(now.problem.message) : undefined}
          onChange={(next) => (answer.value = next)}
          onSubmit={() => void check()}
        />
      </div>
      <div class="exercise-actions">
        <Button
          label={t(canStop ? "engine.stop" : "exercise.check")}
          primary
          onClick={canStop ? stopEngine : check}
        />
        <Button label={t("exercise.show")} quiet onClick={show} />
        {work && <OpenInWorkbench work={workOf(work)} view={pixel && [["pixel", pixel.join()]]} />}
      </div>
      <div role="status" class="feedback">
        {now === "shown" && t("exercise.shown")}
        {now === "waiting" && t("engine.working")}
        {now instanceof Error && <p class="problem">{now.message}</p>}
        {verdict && (
          <p data-right={verdict.isRight}>
            {verdict.isRight ? <CircleCheck aria-hidden /> : <CircleX aria-hidden />}{" "}
            {formatMessage(verdict.message)}
          </p>
        )}
      </div>
      {verdict && <Reasons verdict={verdict} />}
    </>
  );
}

function Reasons({ verdict: { panels, explanation, printed = [] } }: { verdict: MarkedAnswer }): JSX.Element {
  return (
    <>
      <div class="drawn-row">
        <Panels panels={panels} />
      </div>
      {printed.map((note, at) => (
        <pre key={at} tabIndex={0}>
          {formatMessage(note)}
        </pre>
      ))}
      {explanation && (
        <details>
          <summary>{t("exercise.why")}</summary>
          <p>{formatMessage(explanation.heading)}</p>
          <Calculation stages={explanation.stages} />
        </details>
      )}
    </>
  );
}
