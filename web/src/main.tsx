import "./ui/fonts.css";
import "./ui/tokens.css";
import "./ui/base.css";
import { render } from "preact";
import { talkToParent } from "./embed/messages";
import { isEmbed } from "./embed/mode";
import { wakeEngine } from "./engine/engine";
import { exposeToHosts } from "./engine/host";
import { applyPolicy } from "./engine/policy";
import { followOffline } from "./offline/state";
import { App } from "./workbench/App";
import { followLanguage } from "./workbench/language";
import { followTheme } from "./workbench/theme";

applyPolicy();
followTheme();
exposeToHosts();
followOffline(!isEmbed);
if (isEmbed) {
  document.documentElement.dataset.embed = "";
  for (const engagement of ["click", "keydown", "input"]) addEventListener(engagement, wakeEngine, true);
}
// The texts come first: on a slow line, Python's download would hold them up.
void followLanguage().then(() => {
  if (!isEmbed) wakeEngine();
  render(<App />, document.getElementById("app") ?? document.body);
  if (isEmbed) talkToParent();
});
