/** The frame of the page: its header, the workbench, the homework sheet or the course, and the notices. */
import { Fragment, type JSX } from "preact";
import { EmbedBar } from "../features/embed/EmbedBar";
import { heightObserver } from "../features/embed/messages";
import { LossWarning } from "../features/save/LossWarning";
import { language } from "../i18n";
import { isCoursePage, isHomeworkPage } from "../state/page/address";
import { isEmbed } from "../state/page/embed";
import { lazy } from "../ui/lazy";
import { Header } from "./Header";
import { Notices } from "./NoticeList";
import { Workbench } from "./Workbench";
import "./app.css";

const Course = lazy(async () => (await import("../features/course/Course")).Course);
const Homework = lazy(async () => (await import("../features/homework/Homework")).Homework);

function Page(): JSX.Element {
  const observer = isEmbed ? heightObserver : null;
  if (isHomeworkPage.value) return <Homework observer={observer} />;
  return isCoursePage.value ? <Course observer={observer} /> : <Workbench />;
}

export function App(): JSX.Element {
  return (
    // With the language as its key, every text is worded afresh when that changes.
    <Fragment key={language.value}>
      {isEmbed ? <EmbedBar /> : <Header />}
      <Page />
      <LossWarning />
      <Notices />
    </Fragment>
  );
}
