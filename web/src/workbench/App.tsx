/** The frame of the page: its header, the workbench or the course, and the notices. */
import { Fragment, type JSX } from "preact";
import { EmbedBar } from "../embed/EmbedBar";
import { isEmbed } from "../embed/mode";
import { language } from "../i18n";
import { lazy } from "../ui/lazy";
import { isCoursePage } from "./address";
import { Header } from "./Header";
import { Notices } from "./NoticeList";
import { Workbench } from "./Workbench";
import "./workbench.css";

const Course = lazy(async () => (await import("../course/Course")).Course);

export function App(): JSX.Element {
  return (
    // With the language as its key, every text is worded afresh when that changes.
    <Fragment key={language.value}>
      {isEmbed ? <EmbedBar /> : <Header />}
      {isCoursePage.value ? <Course /> : <Workbench />}
      <Notices />
    </Fragment>
  );
}
