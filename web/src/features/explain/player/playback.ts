/** Keeps the state on show in step with `chosenFrame`, one short request at a time. */
import { batch, effect, signal, untracked } from "@preact/signals";
import { ask } from "../../../engine/engine";
import { Stopped, Superseded } from "../../../engine/errors";
import type { IterationState, NotIterative, StateCount } from "../../../engine/protocol";
import { t } from "../../../i18n";
import { chosenFrame } from "../../../state/view/explanation";
import { filesOf } from "../../../state/view/scene";
import type { Work } from "../../../state/work/work";
import { messageOf } from "../../../ui/errors";

/** Past any end, so that it means the last state. */
export const LAST = 999_999_999;
export const highlights = signal(true);

export class Playback {
  readonly state = signal<IterationState | null>(null);
  readonly count = signal<StateCount>({ known: 1, total: null, canCountMore: false });
  /** If this step has no states: the steps that do. */
  readonly iterativeSteps = signal<string[] | null>(null);
  readonly error = signal<string | null>(null);
  /** Whether Python is on a long way to the chosen state. */
  readonly isSeeking = signal(false);
  readonly isPlaying = signal(false);

  /** Follows until the returned function is called. What was on show stays until its successor comes. */
  follow(work: Work, step: string): () => void {
    const [asked, options] = [
      { recipe: work.recipe, step },
      { pictures: filesOf(work), caller: "player" },
    ];
    const run = { isCurrent: true, isBusy: false, keepsCounting: true, served: "" };
    const wanted = (): string => `${chosenFrame.peek()}:${highlights.peek()}`;

    const advance = async (): Promise<boolean> => {
      if (run.served !== wanted()) {
        const question = { frame: Math.min(chosenFrame.peek(), LAST), highlights: highlights.peek() };
        const reply = await ask("play", { ...asked, ...question }, options);
        if (!run.isCurrent) return false;
        this.show(reply, question.frame);
        if ("iterativeSteps" in reply) return false;
        run.served = `${reply.number}:${question.highlights}`;
        return true;
      }
      if (!run.keepsCounting || !this.count.peek().canCountMore) return false;
      const count = await ask("count_states", asked, options);
      if (run.isCurrent) this.count.value = count;
      return true;
    };

    const pump = async (): Promise<void> => {
      if (run.isBusy) return;
      run.isBusy = true;
      try {
        // A change made as the last request ended found the pump busy, so it is looked for once more.
        while (
          run.isCurrent &&
          ((await advance()) || (!this.iterativeSteps.peek() && run.served !== wanted()))
        );
      } catch (error) {
        run.keepsCounting = false;
        if (run.isCurrent && !(error instanceof Superseded)) this.fail(error, run.served !== "");
      }
      run.isBusy = false;
    };

    const dispose = effect(() => {
      if (`${chosenFrame.value}:${highlights.value}` !== run.served) void untracked(pump);
    });
    return () => {
      run.isCurrent = false;
      dispose();
    };
  }

  /** Stay at the state on show. */
  stop(): void {
    batch(() => {
      this.isPlaying.value = this.isSeeking.value = false;
      chosenFrame.value = this.state.peek()?.number ?? chosenFrame.peek();
    });
  }

  private show(reply: IterationState | NotIterative, frame: number): void {
    batch(() => {
      this.error.value = null;
      if ("iterativeSteps" in reply) {
        [this.state.value, this.iterativeSteps.value, this.isPlaying.value] = [
          null,
          reply.iterativeSteps,
          false,
        ];
        return;
      }
      [this.state.value, this.count.value, this.iterativeSteps.value] = [reply, reply.count, null];
      const last = (reply.count.total ?? Infinity) - 1;
      this.isSeeking.value = reply.number < Math.min(frame, last, chosenFrame.peek());
      chosenFrame.value = Math.min(chosenFrame.peek(), last);
    });
  }

  private fail(error: unknown, hasState: boolean): void {
    batch(() => {
      this.stop();
      if (error instanceof Stopped && hasState) return;
      this.state.value = null;
      this.error.value = error instanceof Stopped ? t("player.stopped") : messageOf(error);
    });
  }
}
