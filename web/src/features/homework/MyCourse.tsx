/** The choice of a course, and the conventions that it puts in force. */
import type { JSX } from "preact";
import type { CourseChoice } from "../../engine/protocol";
import { formatMessage, t } from "../../i18n";
import { Field, Select } from "../../ui/controls";
import { chooseCourse, sheet } from "./store";

export function MyCourse({ courses }: { courses: CourseChoice[] }): JSX.Element {
  const id = sheet.value.course;
  const course = courses.find((one) => one.id === id);
  const options = courses.map((one) => [one.id, formatMessage(one.title)] as const);
  const unchecked = course?.conventions.filter(({ isChecked }) => !isChecked).length ?? 0;
  return (
    <section class="my-course">
      <Field label={t("homework.course")}>
        <Select
          label={t("homework.course")}
          value={id}
          options={course ? options : [[id, "…"], ...options]}
          onChange={chooseCourse}
        />
      </Field>
      <p class="print-only">
        {t("homework.course")}: {course && formatMessage(course.title)}
      </p>
      <details>
        <summary>
          {unchecked ? t("homework.conventionsUnchecked", { count: unchecked }) : t("homework.conventions")}
        </summary>
        <dl>
          {course?.conventions.map(({ topic, value, isChecked }) => (
            <div key={topic.template}>
              <dt>{formatMessage(topic)}</dt>
              <dd>
                {formatMessage(value)} {!isChecked && <em>{t("homework.unchecked")}</em>}
              </dd>
            </div>
          ))}
        </dl>
        <small>{t("homework.otherTopics")}</small>
      </details>
    </section>
  );
}
