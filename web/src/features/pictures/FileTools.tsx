/** What only some files need: a choice of frame, a reduced copy. */
import { Film } from "lucide-preact";
import type { JSX } from "preact";
import { t } from "../../i18n";
import { startBatch } from "../../state/actions/batch";
import { changeSource, reduceBy } from "../../state/actions/open";
import { INPUT, reductionFor, type FileSource } from "../../state/work/sources";
import { Button, Checkbox } from "../../ui/controls";
import { clamp } from "../../ui/numbers";
import { Slider } from "../../ui/Slider";

export function FileTools({ name, source }: { name: string; source: FileSource }): JSX.Element {
  const { frames = 1, frame = 0, size, reduction } = source;
  const factor = name === INPUT && size ? reductionFor(size) : 1;
  const showFrame = (chosen: number | null): void =>
    changeSource(name, { ...source, frame: clamp(Math.round(chosen ?? 0), 0, frames - 1) });
  return (
    <>
      {frames > 1 && (
        <Slider
          label={t("picture.frame")}
          unit={t("picture.frames", { last: frames - 1 })}
          value={frame}
          range={[0, frames - 1]}
          step={1}
          onChange={showFrame}
        />
      )}
      {frames > 1 && name === INPUT && (
        <Button
          icon={Film}
          label={t("batch.allFrames")}
          showsLabel
          onClick={() => startBatch([{ path: source.name, file: source.blob }])}
        />
      )}
      {factor > 1 && (
        <Checkbox
          label={t("picture.reduce", { factor })}
          checked={reduction !== undefined}
          onChange={(on) => reduceBy(on ? factor : undefined)}
        />
      )}
      {name === INPUT && reduction && <small>{t("picture.reduced", { factor: reduction })}</small>}
    </>
  );
}
