/** The tab with the step's formula, its description, its dual, its paper and its source. */
import { useSignal } from "@preact/signals";
import { ArrowLeft } from "lucide-preact";
import type { JSX } from "preact";
import { operationOf } from "../../../engine/catalogue";
import type { Step } from "../../../engine/protocol";
import { t, translate } from "../../../i18n";
import { changed } from "../../../state/work/edits";
import { valueOf } from "../../../state/work/labels";
import { editRecipe } from "../../../state/work/work";
import { Button } from "../../../ui/controls";
import { Formula } from "../../../ui/Formula";
import { useLoaded } from "../../../ui/hooks";
import { fetchHandbook, type Handbook } from "./handbook";
import "./about.css";

export function AboutStep({ step }: { step: Step }): JSX.Element {
  const { value: handbook, error } = useLoaded(fetchHandbook, []);
  const [operation, entry] = [operationOf(step), handbook?.operations[step.op]];
  if (!handbook || !entry) return <p>{error ?? translate(operation.summary)}</p>;
  const formulas = entry.formulas.filter(({ when }) => {
    const parameter = operation.params.find(({ name }) => name === when?.[0]);
    return !parameter || String(valueOf(step, parameter)) === when?.[1];
  });
  const symbols = handbook.symbols.filter((_, at) => formulas.some((one) => one.symbols.includes(at)));
  return (
    <div class="about-step">
      <div>
        <h3>{translate(operation.title)}</h3>
        {formulas.map(({ math }, at) => (
          <Formula key={at} math={math} />
        ))}
        {entry.paragraphs.map((paragraph) => (
          <p key={paragraph}>
            {translate(paragraph)
              .split("`")
              .map((piece, at) => (at % 2 ? <code key={at}>{piece}</code> : piece))}
          </p>
        ))}
        <ul class="about-symbols" aria-label={t("aboutStep.symbols")}>
          {symbols.map(({ math, meaning }) => (
            <li key={meaning}>
              <Formula math={math} /> {translate(meaning)}
            </li>
          ))}
        </ul>
        {entry.dual && <Dual step={step} dual={entry.dual} />}
        {entry.papers.map(({ authors, title, venue, year }) => (
          <small key={title} dir="ltr" lang="en">
            {authors}. <cite>{title}</cite>. {venue}, {year}.
          </small>
        ))}
      </div>
      <Source key={entry.source} handbook={handbook} first={entry.source} />
    </div>
  );
}

function Dual({ step, dual }: { step: Step; dual: string }): JSX.Element {
  const { title, params } = operationOf({ op: dual });
  const shared = Object.entries(step.params ?? {}).filter(([name]) =>
    params.some((one) => one.name === name),
  );
  const swap = (): void =>
    editRecipe((recipe) => changed(recipe, step.id, { op: dual, params: Object.fromEntries(shared) }));
  return (
    <p class="about-dual">
      {t("aboutStep.dual", { title: translate(title) })}
      {dual !== step.op && <Button label={t("aboutStep.useDual")} onClick={swap} />}
    </p>
  );
}

function Source({ handbook, first }: { handbook: Handbook; first: string }): JSX.Element {
  const trail = useSignal([first]);
  const [listing, previous] = [handbook.listings[trail.value.at(-1) ?? first], trail.value.at(-2)];
  return (
    <section class="about-source" aria-label={t("aboutStep.source")}>
      <header>
        <h3>{t("aboutStep.source")}</h3>
        <small>{listing && t("aboutStep.place", { file: listing.file, line: listing.line })}</small>
        {previous && (
          <Button
            icon={ArrowLeft}
            label={t("aboutStep.back", { name: previous.split(".").pop() ?? "" })}
            showsLabel
            onClick={() => (trail.value = trail.value.slice(0, -1))}
          />
        )}
      </header>
      <pre dir="ltr" lang="en" tabIndex={0}>
        {listing?.pieces.map((piece, at) => {
          if (typeof piece === "string") return piece;
          const [kind, text, target] = piece;
          return target ? (
            <button key={at} type="button" onClick={() => (trail.value = [...trail.value, target])}>
              {text}
            </button>
          ) : (
            <span key={at} data-kind={kind}>
              {text}
            </span>
          );
        })}
      </pre>
    </section>
  );
}
