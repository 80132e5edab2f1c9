import { CircleCheck } from "lucide-preact";
import { Fragment, type JSX } from "preact";
import { t, translate } from "../../i18n";
import { hrefOf } from "../../state/page/address";
import { Button, FileButton, LinkButton } from "../../ui/controls";
import type { Library } from "./library";
import { exportProgress, importProgress, progress, solvedOf } from "./progress";

export function Contents({ library: { lessons, exercises } }: { library: Library }): JSX.Element {
  const solved = solvedOf(exercises.map(({ id }) => id));
  return (
    <div class="lesson contents">
      <h2>{t("course.title")}</h2>
      <p>{t("course.intro")}</p>
      <ol class="lesson-cards">
        {lessons.map(({ id, title, summary }) => (
          <li key={id}>
            <a href={hrefOf([["lesson", id]])}>
              <strong>{title}</strong> <small>{summary}</small>
            </a>
          </li>
        ))}
      </ol>
      <h2>{t("course.exercises")}</h2>
      {[...new Set(exercises.map(({ group }) => group))].map((group) => (
        <Fragment key={group}>
          <h3>{translate(group)}</h3>
          <div class="exercise-actions">
            {exercises
              .filter((one) => one.group === group)
              .map(({ id, title }) => (
                <a key={id} class="button" href={hrefOf([["exercise", id]])}>
                  {Boolean(progress.value[id]?.solved) && (
                    <CircleCheck
                      role="img"
                      aria-label={t("exercise.solved", { count: progress.value[id]?.solved ?? 0 })}
                    />
                  )}
                  {translate(title)}
                </a>
              ))}
          </div>
        </Fragment>
      ))}
      <div class="exercise-actions">
        <small>
          {t("course.score", { solved, total: exercises.length })}. {t("progress.local")}
        </small>
        <Button label={t("progress.export")} quiet onClick={exportProgress} />
        <FileButton
          label={t("progress.import")}
          accept=".json"
          quiet
          onFiles={([file]) => void importProgress(file)}
        />
      </div>
      <h2>{t("course.teacher")}</h2>
      <div class="exercise-actions">
        <p>{t("course.teacherHint")}</p>
        <LinkButton label={t("course.teacher")} primary href={hrefOf([["page", "teacher"]])} />
      </div>
    </div>
  );
}
