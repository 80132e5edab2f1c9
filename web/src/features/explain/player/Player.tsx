/** The tab that plays an iterative step, state by state. */
import { signal, useSignal } from "@preact/signals";
import { Film } from "lucide-preact";
import type { JSX } from "preact";
import { useEffect, useMemo } from "preact/hooks";
import { ask } from "../../../engine/engine";
import type { Step, Template } from "../../../engine/protocol";
import { formatCount, formatMessage, t } from "../../../i18n";
import { showInfo } from "../../../state/page/notices";
import { saveFile } from "../../../state/page/save-file";
import { chosenFrame, tab } from "../../../state/view/explanation";
import { filesOf, selectStep } from "../../../state/view/scene";
import { titleOf } from "../../../state/work/labels";
import { queueTask } from "../../../state/work/tasks";
import { recipe, work } from "../../../state/work/work";
import { Button, Checkbox, Select } from "../../../ui/controls";
import { Accumulator } from "../../../widgets/drawing/Accumulator";
import { highlights, Playback } from "./playback";
import { useStateInViewer } from "./in-viewer";
import { PlayerControls } from "./PlayerControls";
import "./player.css";

/** In states a second. Until the user chooses, it is the slowest that plays the whole in about `SECONDS`. */
const SPEEDS = [1, 2, 5, 15, 60, 240, 1000, 5000];
const SECONDS = 25;
const chosenSpeed = signal<number | null>(null);

export function Player({ step }: { step: Step }): JSX.Element {
  const playback = useMemo(() => new Playback(), []);
  const [current, attempts] = [work.value, useSignal(0)];
  useEffect(() => playback.follow(current, step.id), [current, attempts.value]);
  const [state, others, error] = [playback.state.value, playback.iterativeSteps.value, playback.error.value];
  useStateInViewer(state);

  if (error !== null) {
    return (
      <div class="player-notice" role="alert">
        <p>{error}</p>
        <Button label={t("viewer.runAgain")} onClick={() => attempts.value++} />
      </div>
    );
  }
  if (others) return <NoStates step={step} others={others} />;
  if (!state) return <p class="player-notice">{t("engine.working")}</p>;

  const fitting = SPEEDS.find((one) => one > 1 && one * SECONDS >= playback.count.value.known);
  const speed = chosenSpeed.value ?? fitting ?? Math.max(...SPEEDS);
  const isMoving = playback.isPlaying.value || playback.isSeeking.value;
  return (
    <div
      class="player"
      data-votes={state.votes ? "" : undefined}
      aria-busy={state.number !== chosenFrame.value}
    >
      <div class="player-main">
        <PlayerControls playback={playback} shown={state.number} speed={speed} />
        <div class="player-caption">
          {state.template && <TemplateGrid {...state.template} />}
          <div>
            <p role="status" aria-live={isMoving ? "off" : "polite"}>
              {formatMessage(state.caption)}
            </p>
            {state.rule && <p class="player-rule">{formatMessage(state.rule)}</p>}
          </div>
        </div>
        <div class="player-options">
          <Select
            label={t("player.speed")}
            value={String(speed)}
            options={SPEEDS.map((one) => [String(one), t("player.perSecond", { count: formatCount(one) })])}
            onChange={(next) => (chosenSpeed.value = Number(next))}
          />
          <Checkbox
            label={t("player.highlight")}
            checked={highlights.value}
            onChange={(next) => (highlights.value = next)}
          />
          <Button
            icon={Film}
            label={t("player.download")}
            showsLabel
            onClick={() => {
              playback.stop();
              download(step, speed);
            }}
          />
        </div>
      </div>
      {state.votes && <Accumulator votes={state.votes} trail={state.trail} />}
    </div>
  );
}

function download({ id, op }: Step, speed: number): void {
  void queueTask(
    async () => {
      const args = { recipe: recipe.value, step: id, highlights: highlights.value, speed };
      const { file, note } = await ask("animation", args, { pictures: filesOf(work.value) });
      saveFile(`${op}.gif`, file, "image/gif");
      if (note) showInfo(formatMessage(note));
    },
    (reason) => t("export.failed", { reason }),
  );
}

function TemplateGrid({ rows, origin }: Template): JSX.Element {
  return (
    <div
      class="player-template"
      dir="ltr"
      role="img"
      aria-label={t("player.template", { rows: rows.join(" / ") })}
    >
      {rows.map((cells, row) => (
        <div key={row}>
          {Array.from(cells, (cell, column) => (
            <span
              key={column}
              data-cell={cell}
              data-origin={(row === origin[0] && column === origin[1]) || undefined}
            >
              {cell}
            </span>
          ))}
        </div>
      ))}
    </div>
  );
}

function NoStates({ step, others }: { step: Step; others: string[] }): JSX.Element {
  const playable = others.filter((id) => recipe.value.steps.some((one) => one.id === id));
  const repeats = ["erosion", "dilation"].includes(step.op);
  return (
    <div class="player-notice">
      <p>
        <strong>{t("player.none")}</strong> {t(repeats ? "player.raiseDepth" : "player.examples")}
      </p>
      <div>
        {playable.map((id) => (
          <Button
            key={id}
            label={t("player.other", { title: titleOf(recipe.value, id) })}
            onClick={() => selectStep(id)}
          />
        ))}
        <Button label={t("player.explain")} onClick={() => (tab.value = "pixel")} />
      </div>
    </div>
  );
}
