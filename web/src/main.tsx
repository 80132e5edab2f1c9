import "./ui/fonts.css";
import "./ui/tokens.css";
import "./ui/base.css";
import { render } from "preact";
import { talkToParent } from "./embed/messages";
import { isEmbed } from "./embed/mode";
import { wakeEngine } from "./engine/engine";
import { exposeToHosts } from "./engine/host";
import { followOffline } from "./offline/state";
import { App } from "./workbench/App";
import { followLanguage } from "./workbench/language";
import { followTheme } from "./workbench/theme";

followTheme();
exposeToHosts();
followOffline(!isEmbed);
if (isEmbed) {
  document.documentElement.dataset.embed = "";
  for (const engagement of ["click", "keydown", "input"]) addEventListener(engagement, wakeEngine, true);
} else {
  wakeEngine();
}
void followLanguage().then(() => {
  render(<App />, document.getElementById("app") ?? document.body);
  if (isEmbed) talkToParent();
});
