import "../ui/fonts.css";
import "../ui/tokens.css";
import "../ui/base.css";
import { render } from "preact";
import { talkToParent } from "../features/embed/messages";
import { isEmbed } from "../state/page/embed";
import { ensureEngineStarted } from "../engine/engine";
import { exposeToHosts } from "../engine/host";
import { applyPolicy } from "../engine/policy";
import { followOffline } from "../features/offline/state";
import { searchIds } from "../features/recipe/load-search";
import { App } from "./App";
import { followLanguage } from "../state/page/language";
import { followTheme } from "../state/page/theme";

applyPolicy();
followTheme();
exposeToHosts(searchIds);
followOffline(!isEmbed);
if (isEmbed) {
  document.documentElement.dataset.embed = "";
  for (const engagement of ["click", "keydown", "input"])
    addEventListener(engagement, ensureEngineStarted, true);
}
// The texts come first: on a slow line, Python's download would hold them up.
void followLanguage().then(() => {
  if (!isEmbed) ensureEngineStarted();
  render(<App />, document.getElementById("app") ?? document.body);
  if (isEmbed) talkToParent();
});
