/** The pages of the course, by the address: its contents, a lesson, an exercise, a handout, the teacher's desk. */
import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { offlineCopy } from "../../engine/copy";
import type { FigurePreview } from "../../engine/protocol";
import { t } from "../../i18n";
import { hrefOf, keys } from "../../state/page/address";
import { isEmbed } from "../../state/page/embed";
import { LinkButton } from "../../ui/controls";
import { useLoaded } from "../../ui/hooks";
import { lazy } from "../../ui/lazy";
import { EngineStatus } from "../../widgets/status/EngineStatus";
import { Contents } from "./Contents";
import { Exercise } from "./Exercise";
import { BuiltIn, Lesson } from "./Lesson";
import { fetchLibrary, type Library } from "./library";
import { exercisesIn } from "./parse";
import { solvedOf } from "./progress";
import { newSeed } from "./questions";
import { reportScores } from "./scorm";
import "./course.css";
import "./figures.css";
import "./exercise.css";
import "./teacher.css";
import "./print.css";

const Teacher = lazy(async () => (await import("./Teacher")).Teacher);

/** `observer` is told when the page's height changes. */
export function Course({ observer }: { observer: ResizeObserver | null }): JSX.Element {
  const { value: library, error } = useLoaded(fetchLibrary, []);
  const [main, page] = [useRef<HTMLElement>(null), useRef<HTMLDivElement>(null)];
  const place = [...keys.value].filter(([key]) => key !== "lang").join();
  useLayoutEffect(() => {
    main.current?.scrollTo(0, 0);
    if (!isEmbed) main.current?.focus({ preventScroll: true }); // so that the keys scroll it, and a reader starts here
  }, [place]);
  useEffect(() => {
    if (page.current) observer?.observe(page.current);
  }, []);
  return (
    <main ref={main} class="course" tabIndex={0}>
      <div ref={page} class="course-page">
        {error && <p class="problem">{error}</p>}
        {library && <Page key={place} library={library} />}
        <footer>
          <EngineStatus />
        </footer>
      </div>
    </main>
  );
}

function Page({ library }: { library: Library }): JSX.Element {
  const [lesson, exercise, text, seed] = ["lesson", "exercise", "text", "seed"].map((key) =>
    keys.value.get(key),
  );
  const firstSeed = useMemo(
    () => (/^\d{1,9}$/.test(seed ?? "") ? Number(seed) : isEmbed ? undefined : newSeed()),
    [],
  );
  if (typeof text === "string") return <Handout text={text} library={library} />;
  if (exercise) return <Exercise id={exercise} firstSeed={firstSeed} library={library} />;
  if (!lesson)
    return keys.value.get("page") === "teacher" ? (
      <Teacher library={library} />
    ) : (
      <Contents library={library} />
    );
  const at = library.lessons.findIndex(({ id }) => id === lesson);
  const neighbours = [
    ["course.previous", library.lessons[at - 1]],
    ["course.next", library.lessons[at + 1]],
  ] as const;
  return (
    <>
      <BuiltIn id={lesson} library={library} />
      <nav class="course-turn" aria-label={t("course.title")} hidden={isEmbed}>
        {neighbours.map(([key, one]) =>
          one ? (
            <LinkButton key={key} label={t(key, one)} href={hrefOf([["lesson", one.id]])} />
          ) : (
            <span key={key} />
          ),
        )}
      </nav>
    </>
  );
}

function previewsIn(text: string | null): (FigurePreview | null)[] {
  try {
    const previews = JSON.parse(text ?? "") as (FigurePreview | null)[];
    return previews.map((one) => (Array.isArray(one?.panels) ? one : null));
  } catch {
    return []; // Python will make them
  }
}

function Handout({ text, library }: { text: string; library: Library }): JSX.Element {
  const [exercises, previews] = useMemo(
    () => [exercisesIn(text, library), previewsIn(keys.value.get("previews"))] as const,
    [],
  );
  useLayoutEffect(() => {
    if (offlineCopy?.isPackage) reportScores(exercises);
  }, []);
  return (
    <>
      <Lesson text={text} library={library} previews={previews} />
      {exercises.length > 0 && (
        <p class="course-score">
          {t("course.score", { solved: solvedOf(exercises), total: exercises.length })}
        </p>
      )}
    </>
  );
}
