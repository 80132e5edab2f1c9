import { useSignal } from "@preact/signals";
import { Fragment, type JSX } from "preact";
import { site, type Sample } from "../../engine/catalogue";
import { addressOfAsset } from "../../engine/copy";
import { t, translate } from "../../i18n";
import { openSample, openSource } from "../../state/actions/open";
import { INPUT } from "../../state/work/sources";
import { recipe, untouchedSample, work } from "../../state/work/work";
import { Checkbox } from "../../ui/controls";
import { Dialog } from "../../ui/Dialog";

export function Gallery({ name, onClose }: { name: string; onClose: () => void }): JSX.Element {
  const hasOwnRecipe = !untouchedSample(work.value) && recipe.value.steps.length > 0;
  const keepsRecipe = useSignal(false);
  const choose = (sample: Sample): void => {
    if (name === INPUT && !keepsRecipe.value) openSample(sample);
    else openSource({ type: "sample", id: sample.id }, name);
    onClose();
  };
  return (
    <Dialog title={t("gallery.title")} onClose={onClose} wide>
      {name === INPUT && hasOwnRecipe && (
        <Checkbox
          label={t("gallery.keep")}
          checked={keepsRecipe.value}
          onChange={(on) => (keepsRecipe.value = on)}
        />
      )}
      {[...new Set(site.samples.map(({ group }) => group))].map((group) => (
        <Fragment key={group}>
          <h3>{translate(group)}</h3>
          <ul class="gallery">
            {site.samples
              .filter((sample) => sample.group === group)
              .map((sample) => (
                <li key={sample.id}>
                  <button type="button" onClick={() => choose(sample)}>
                    <img src={addressOfAsset(sample.thumbnail)} alt="" loading="lazy" />
                    <strong>{translate(sample.title)}</strong>
                    <span>{translate(sample.purpose)}</span>
                  </button>
                  <small>{translate(sample.credit)}</small>
                </li>
              ))}
          </ul>
        </Fragment>
      ))}
    </Dialog>
  );
}
