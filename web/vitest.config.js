// The unit tests of the page's logic. They read the real catalogue, which Python prints.
import { execFileSync } from "node:child_process";
import { env, platform } from "node:process";
import { defineConfig } from "vitest/config";
import { siteData } from "./vite.config.js";

const python =
  env.MORPHOLAB_PYTHON ?? (platform === "win32" ? ".venv/Scripts/python.exe" : ".venv/bin/python");
const options = { cwd: "..", env: { ...env, PYTHONPATH: "pysrc" }, encoding: "utf8", maxBuffer: 1e8 };
const catalogue = execFileSync(python, ["-m", "tools.catalogue"], options);

export default defineConfig({
  plugins: [siteData(() => catalogue)],
  test: { include: ["tests/*.test.ts"], environment: "happy-dom", maxWorkers: 1, testTimeout: 60_000 },
});
