/** The searchable list of operations. */
import { useSignal } from "@preact/signals";
import type { JSX, TargetedKeyboardEvent } from "preact";
import { useEffect } from "preact/hooks";
import { site, type Operation } from "../../engine/catalogue";
import type { Recipe } from "../../engine/protocol";
import { t, translate } from "../../i18n";
import { Dialog } from "../../ui/Dialog";
import { useLoaded } from "../../ui/hooks";
import { isHandheld } from "../../ui/layout";
import { ARROWS } from "../../ui/numbers";
import { loadSearch } from "./load-search";
import "./palette.css";

interface Props {
  onChoose: (operation: Operation) => void;
  onRecipe: (recipe: Recipe) => void;
  onClose: () => void;
}

function moveFocus(event: TargetedKeyboardEvent<HTMLElement>): void {
  const down = ARROWS[event.key]?.[0];
  if (!down) return;
  event.preventDefault();
  const stops = Array.from(event.currentTarget.querySelectorAll<HTMLElement>("input, li button"));
  stops[stops.indexOf(event.target as HTMLElement) + down]?.focus();
}

function jumpTo(button: HTMLElement, index: number): void {
  const section = button.closest(".palette")?.querySelectorAll("section")[index];
  section?.querySelector("button")?.focus({ preventScroll: true });
  section?.scrollIntoView();
}

export function Palette({ onChoose, onRecipe, onClose }: Props): JSX.Element {
  const query = useSignal("");
  const { value: finder, error } = useLoaded(loadSearch, []);
  const isSearching = finder !== undefined && query.value.trim() !== "";
  const found = isSearching ? finder.search(query.value) : site.operations;
  const samples = isSearching ? finder.searchSamples(query.value) : [];
  // Enter may be pressed before the search has loaded. It then takes effect when the search arrives.
  const isEnterWaiting = useSignal(false);
  useEffect(() => {
    if (isEnterWaiting.value && finder && found[0]) onChoose(found[0]);
  }, [finder]);
  const groups: [string, Operation[]][] = isSearching
    ? [[found.length > 0 ? t("palette.found") : t("palette.nothing", { query: query.value }), found]]
    : Object.entries(site.families).map(([id, title]) => [
        translate(title),
        found.filter(({ family }) => family === id),
      ]);
  return (
    <Dialog title={t("palette.title")} onClose={onClose} wide>
      <div class="palette" onKeyDown={moveFocus}>
        <input
          type="search"
          autofocus={!isHandheld.value} // the keyboard would hide the list
          aria-label={t("palette.search")}
          placeholder={t("palette.search")}
          value={query.value}
          onInput={(event) => {
            query.value = event.currentTarget.value;
            isEnterWaiting.value = false;
          }}
          onKeyDown={(event) => {
            if (event.key !== "Enter" || !found[0]) return;
            event.preventDefault(); // or the key would also press the button that gets the focus back
            if (finder) onChoose(found[0]);
            else isEnterWaiting.value = true;
          }}
        />
        {error !== undefined && <p role="alert">{t("download.part")}</p>}
        {groups.length > 1 && (
          <nav aria-label={t("palette.families")}>
            {groups.map(([title], index) => (
              <button key={title} type="button" onClick={(event) => jumpTo(event.currentTarget, index)}>
                {title}
              </button>
            ))}
          </nav>
        )}
        {groups.map(([title, operations]) => (
          <section key={title} hidden={found.length === 0 && samples.length > 0}>
            <h3>{title}</h3>
            <ul>
              {operations.map((operation) => (
                <li key={operation.id}>
                  <button type="button" onClick={() => onChoose(operation)}>
                    <strong>{translate(operation.title)}</strong> <span>{translate(operation.summary)}</span>
                  </button>
                </li>
              ))}
            </ul>
          </section>
        ))}
        {samples.length > 0 && (
          <section>
            <h3>{t("palette.recipes")}</h3>
            <ul>
              {samples.map(({ id, title, purpose, recipe }) => (
                <li key={id}>
                  <button type="button" onClick={() => onRecipe(recipe)}>
                    <strong>{translate(title)}</strong> <span>{translate(purpose)}</span>
                  </button>
                </li>
              ))}
            </ul>
          </section>
        )}
      </div>
    </Dialog>
  );
}
