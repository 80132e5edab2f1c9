/** The buttons and the scrubber, and the clock that plays. */
import { ChevronFirst, ChevronLast, Pause, Play, Square, StepBack, StepForward } from "lucide-preact";
import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { formatCount, t } from "../../../i18n";
import { chosenFrame } from "../../../state/view/explanation";
import { Button } from "../../../ui/controls";
import { clamp } from "../../../ui/numbers";
import { NumberBox, Range } from "../../../ui/Slider";
import { LAST, type Playback } from "./playback";

/** Faster than this, states are skipped. */
const MOST_FRAMES_A_SECOND = 20;

/** The next state is asked for only once this one is on show, so a slow one slows the clock. */
function useClock(playback: Playback, shown: number, speed: number): void {
  const [isPlaying, { total }] = [playback.isPlaying.value, playback.count.value];
  const hasArrived = shown === chosenFrame.value;
  const ticked = useRef(0);
  useEffect(() => {
    if (!isPlaying || !hasArrived) return;
    if (shown + 1 === total) {
      playback.isPlaying.value = false;
      return;
    }
    const stride = Math.ceil(speed / MOST_FRAMES_A_SECOND);
    const tick = (): void => {
      ticked.current = performance.now();
      if (playback.isPlaying.peek()) chosenFrame.value = Math.min(shown + stride, (total ?? Infinity) - 1);
    };
    const timer = setTimeout(tick, ticked.current + (1000 * stride) / speed - performance.now());
    return () => clearTimeout(timer);
  }, [isPlaying, hasArrived, shown, total, speed]);
}

export function PlayerControls({
  playback,
  shown,
  speed,
}: {
  playback: Playback;
  shown: number;
  speed: number;
}): JSX.Element {
  useClock(playback, shown, speed);
  const [{ known, total }, isPlaying, isSeeking] = [
    playback.count.value,
    playback.isPlaying.value,
    playback.isSeeking.value,
  ];
  // While the end is unknown, the scrubber reaches one state further than has been seen.
  const end = total === null ? known : total - 1;
  const at = isSeeking ? shown : Math.min(chosenFrame.value, end);
  const go = (frame: number): void => {
    playback.isPlaying.value = false;
    chosenFrame.value = clamp(Math.round(frame), 0, total === null ? LAST : end);
  };
  const toggle = (): void => {
    if (isPlaying || isSeeking) {
      playback.stop();
      return;
    }
    if (at + 1 === total) chosenFrame.value = 0;
    playback.isPlaying.value = true;
  };
  const [icon, action] = isSeeking
    ? ([Square, "player.stop"] as const)
    : isPlaying
      ? ([Pause, "player.pause"] as const)
      : ([Play, "player.play"] as const);
  const extent = t(total === null ? "player.ofMore" : "player.of", { last: formatCount(known - 1) });
  return (
    <div class="transport">
      <span class="transport-buttons" dir="ltr">
        <Button
          icon={ChevronFirst}
          label={t("player.first")}
          caption={t("caption.first")}
          quiet
          onClick={() => go(0)}
        />
        <Button
          icon={StepBack}
          label={t("player.back")}
          caption={t("caption.previous")}
          quiet
          onClick={() => go(at - 1)}
        />
        <Button icon={icon} label={t(action)} caption={t(action)} primary onClick={toggle} />
        <Button
          icon={StepForward}
          label={t("player.forward")}
          caption={t("caption.next")}
          quiet
          onClick={() => go(at + 1)}
        />
        <Button
          icon={ChevronLast}
          label={t("player.last")}
          caption={t("caption.last")}
          quiet
          onClick={() => go(LAST)}
        />
      </span>
      <Range
        dir="ltr"
        aria-label={t("player.state")}
        aria-valuetext={`${at} ${extent}`}
        min={0}
        max={end}
        value={at}
        onValue={go}
        onKeyDown={(event) => {
          if (event.key !== " ") return;
          event.preventDefault();
          toggle();
        }}
      />
      <span class="transport-count">
        <NumberBox label={t("player.number")} value={at} step={1} onChange={(frame) => go(frame ?? at)} />
        {extent}
      </span>
    </div>
  );
}
