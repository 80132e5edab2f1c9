import "@fontsource-variable/inter/wght.css";
import "./ui/tokens.css";
import "./ui/base.css";
import { render } from "preact";
import { wakeEngine } from "./engine/engine";
import { exposeToHosts } from "./engine/host";
import { App } from "./workbench/App";
import { startWorkbench } from "./workbench/start";
import { followTheme } from "./workbench/theme";

followTheme();
exposeToHosts();
startWorkbench();
wakeEngine();
render(<App />, document.getElementById("app") ?? document.body);
