/** The homework sheet: a formula, its givens, and under them every result. */
import { useSignal } from "@preact/signals";
import { Link } from "lucide-preact";
import type { JSX } from "preact";
import { useEffect, useMemo, useRef } from "preact/hooks";
import type { CellCalculation, Exercise, GivenRole, SheetWork, WorkedSheet } from "../../engine/protocol";
import { formatMessage, t } from "../../i18n";
import { addressOf, isHomeworkPage } from "../../state/page/address";
import { showInfo } from "../../state/page/notices";
import { MAX_GRID_SIDE, newId, type Source } from "../../state/work/sources";
import type { Work } from "../../state/work/work";
import { Button, Segmented, Select } from "../../ui/controls";
import { useWindowEvent } from "../../ui/hooks";
import { LinkToCopy } from "../../widgets/sharing/LinkToCopy";
import { OpenInWorkbench } from "../../widgets/sharing/OpenInWorkbench";
import { EngineStatus } from "../../widgets/status/EngineStatus";
import { CopySolution } from "./CopySolution";
import { takesFigure } from "./Entry";
import { EXAMPLES } from "./examples";
import { StrayFigure } from "./figures";
import { FormulaLine } from "./FormulaLine";
import { Givens } from "./Givens";
import { MyCourse } from "./MyCourse";
import { useReply } from "./hooks";
import { Result } from "./Result";
import { sheetPairs, textOf } from "./sheet";
import { followAddress, sheet, showSolution, showsSolution, solutionPairs, startSheet } from "./store";
import { Notation, Notes } from "./Value";
import "./homework.css";
import "./matrices.css";
import "./print.css";

/** `observer` is told when the page's height changes. */
export function Homework({ observer }: { observer: ResizeObserver | null }): JSX.Element {
  useMemo(followAddress, []);
  useWindowEvent("hashchange", () => isHomeworkPage.value && followAddress());
  const paper = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (paper.current) observer?.observe(paper.current);
  }, []);

  const { formula, course, givens } = sheet.value;
  const { value: courses, error: coursesError } = useReply("homework_courses", {});
  const earlier = useRef<Record<string, GivenRole>>({});
  const args = useMemo(
    () => ({ exercise: { formula, course, givens }, earlier: earlier.current }),
    [formula, course, givens],
  );
  const {
    value: worked,
    args: asked,
    error = coursesError,
    isCurrent,
  } = useReply("homework_solve", courses ? args : null, "homework");
  if (worked) earlier.current = Object.fromEntries(worked.givens.map(({ name, role }) => [name, role]));
  const chosen = courses?.find(({ id }) => id === course);

  return (
    <main class="homework" aria-busy={!error && !(worked && isCurrent)}>
      <div ref={paper} class="paper">
        <header>
          <h2>{t("app.homework")}</h2>
          <Examples />
          <p>{t("homework.intro")}</p>
        </header>
        <MyCourse courses={courses ?? []} />
        <FormulaLine problem={worked?.problem ?? null} asked={asked?.exercise.formula ?? ""} />
        <p class="print-only printed-formula">
          <Notation text={worked?.lines.length ? worked.lines.map(({ text }) => text).join("\n") : formula} />
        </p>
        {error && (
          <p class="problem" role="alert">
            {error}
          </p>
        )}
        {worked && asked && (
          <>
            <Givens givens={worked.givens} firstIndex={chosen?.firstIndex ?? 0} />
            <Results
              exercise={asked.exercise}
              worked={worked}
              courseTitle={chosen ? formatMessage(chosen.title) : ""}
            />
          </>
        )}
        <StrayFigure
          names={worked?.givens.filter(({ role }) => takesFigure(role)).map(({ name }) => name) ?? []}
        />
        <footer>
          <EngineStatus />
        </footer>
      </div>
    </main>
  );
}

function Examples(): JSX.Element {
  const start = (key: string): void =>
    startSheet(EXAMPLES.find(([one]) => one === key)?.[1] ?? { formula: "", givens: {} });
  return (
    <Select
      label={t("homework.new")}
      value=""
      options={[
        ["", t("homework.new")],
        ["empty", t("homework.empty")],
        ...EXAMPLES.map(([key]) => [key, t("homework.example", { title: t(key) })] as const),
      ]}
      onChange={(key) => key && start(key)}
    />
  );
}

/** A link holds small matrices as text, and larger ones as files. */
function workOf({ pictures, recipe }: SheetWork): Work {
  const sources = Object.entries(pictures).map(([name, { type, rows }]): [string, Source] => {
    const columns = rows[0]?.split(type === "grid" ? "" : " ").length ?? 0;
    const isSmall = Math.max(rows.length, columns) <= MAX_GRID_SIDE;
    return [
      name,
      isSmall ? { type, rows } : { type: "file", id: newId(), name, blob: new Blob([rows.join("\n")]) },
    ];
  });
  return { pictures: Object.fromEntries(sources) as Work["pictures"], recipe };
}

function Results({
  exercise,
  worked,
  courseTitle,
}: {
  exercise: Exercise;
  worked: WorkedSheet;
  courseTitle: string;
}): JSX.Element {
  const { results, notes, givens, problem } = worked;
  const calculations = useRef(new Map<string, CellCalculation | undefined>()).current;
  const work = useMemo(() => worked.work && workOf(worked.work), [worked]);
  const missing = givens.filter(({ name, problem }) => problem ?? !textOf(exercise.givens, name).trim());
  const hasMatrix = results.some(({ value }) => "size" in value && value.cells.length > 0);
  return (
    <section class="sheet-results">
      <header>
        <h3>{t("homework.results")}</h3>
        <Segmented
          label={t("homework.results")}
          value={showsSolution.value ? "solution" : "check"}
          options={[
            ["check", t("homework.checkMode")],
            ["solution", t("homework.solutionMode")],
          ]}
          onChange={(mode) => showSolution(mode === "solution")}
        />
      </header>
      {results.length === 0 ? (
        <p class="sheet-hint">
          {problem
            ? t("homework.needsFormula")
            : t("homework.needsGivens", { names: missing.map(({ name }) => name).join(", ") })}
        </p>
      ) : (
        (!showsSolution.value || hasMatrix) && (
          <p class="sheet-hint">{t(showsSolution.value ? "homework.solutionHint" : "homework.checkHint")}</p>
        )
      )}
      <ol class="sheet-row">
        {results.map((result, at) => (
          <Result
            key={`${result.text} ${results.slice(0, at).filter(({ text }) => text === result.text).length}`}
            exercise={exercise}
            result={result}
            isLast={at === results.length - 1}
            onCalculation={(calculation) => calculations.set(result.text, calculation)}
          />
        ))}
      </ol>
      <Notes notes={notes} />
      <div class="sheet-actions sheet-ending">
        {work && showsSolution.value && (
          <CopySolution solved={{ givens: exercise.givens, courseTitle, worked, calculations }} />
        )}
        <CopyLink worked={worked} />
        {work && <OpenInWorkbench work={work} />}
      </div>
    </section>
  );
}

/** What the sheet no longer shows stays out of the link. */
function CopyLink({ worked: { givens, results } }: { worked: WorkedSheet }): JSX.Element {
  const uncopied = useSignal<string | null>(null);
  const copy = async (): Promise<void> => {
    const only = (texts: Record<string, string>, names: string[]): Record<string, string> =>
      Object.fromEntries(names.map((name) => [name, textOf(texts, name)]));
    const shown = {
      ...sheet.value,
      givens: only(
        sheet.value.givens,
        givens.map(({ name }) => name),
      ),
      answers: only(
        sheet.value.answers,
        results.map(({ text }) => text),
      ),
    };
    const link = addressOf([...sheetPairs(shown), ...solutionPairs()]);
    try {
      await navigator.clipboard.writeText(link);
      showInfo(t("link.copied"));
    } catch {
      uncopied.value = link;
    }
  };
  return (
    <>
      <Button icon={Link} label={t("link.copy")} showsLabel quiet onClick={copy} />
      {uncopied.value && <LinkToCopy link={uncopied.value} onClose={() => (uncopied.value = null)} />}
    </>
  );
}
