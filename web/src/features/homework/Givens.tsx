/** The givens that the formula names. */
import type { JSX } from "preact";
import type { GivenRole, Pixel, SheetGiven } from "../../engine/protocol";
import { t } from "../../i18n";
import { TouchHint } from "../../widgets/grid/CellGrid";
import { Entry, hasGrid, type Blank } from "./Entry";
import { givenTitle } from "./notation";
import { textOf } from "./sheet";
import { setGiven, sheet } from "./store";
import { Notation, Value } from "./Value";

const SAMPLES: Partial<Record<GivenRole, string>> = {
  points: "(0, 1); (1, 3); (2, 5)",
  histogram: "4 2 1 2",
  number: "2",
};

/** A new picture has the size of the others. Courses write a grey one with a small letter, or as I. */
function blankFor({ name, role }: SheetGiven, givens: SheetGiven[], first: Pixel): Blank | null {
  if (!hasGrid(role)) return null;
  if (role !== "picture") return { type: role === "mask" ? "signed" : "binary", size: [3, 3], first };
  const [other] = givens.flatMap(({ role, value }) =>
    role === "picture" && value && "size" in value && value.cells.length > 0 ? [value] : [],
  );
  return (
    other ??
    (/^[a-zI]/.test(name)
      ? { type: "unsigned", size: [4, 4], first }
      : { type: "binary", size: [6, 6], first })
  );
}

export function Givens({ givens, firstIndex }: { givens: SheetGiven[]; firstIndex: number }): JSX.Element {
  return (
    <section hidden={givens.length === 0}>
      <h3>{t("homework.givens")}</h3>
      <div class="sheet-row">
        {givens.map((given) => {
          const { name, role, value } = given;
          const sample = SAMPLES[role];
          return (
            <div key={`${name} ${role}`} class="given" role="group" aria-label={name}>
              <h4>
                <Notation text={givenTitle(name)} /> <small>{t(`homework.role.${role}`)}</small>
              </h4>
              <Entry
                name={name}
                role={role}
                text={textOf(sheet.value.givens, name)}
                reading={given}
                blank={blankFor(given, givens, [firstIndex, firstIndex])}
                placeholder={sample ? t("homework.suchAs", { sample }) : t("homework.typeRows")}
                onText={(text) => setGiven(name, text)}
              />
              <div class="print-only">
                {value ? (
                  <Value label={name} value={value} />
                ) : (
                  <Notation text={textOf(sheet.value.givens, name)} />
                )}
              </div>
            </div>
          );
        })}
      </div>
      {givens.some(({ role }) => hasGrid(role)) && <TouchHint />}
    </section>
  );
}
