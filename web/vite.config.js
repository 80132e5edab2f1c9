// build.py runs Vite, after writing the catalogue and the manifest to the file in MORPHOLAB_SITE_DATA.
import { readFileSync } from "node:fs";
import { env } from "node:process";
import { build, defineConfig } from "vite";

// The oldest browsers with module workers and DecompressionStream.
const target = ["chrome112", "firefox114", "safari16.4"];

async function workerSource() {
  const lib = { entry: "src/engine/worker.ts", formats: ["es"] };
  const options = { lib, target, write: false, rolldownOptions: { output: { minify: true } } };
  const [bundle] = await build({ configFile: false, logLevel: "warn", build: options });
  return JSON.stringify(bundle.output[0].code);
}

/** What each module of src/virtual.d.ts exports. */
const generated = {
  "virtual:site": () => readFileSync(env.MORPHOLAB_SITE_DATA, "utf8"),
  "virtual:worker": workerSource,
};

export default defineConfig({
  base: "./",
  build: { target, emptyOutDir: false, assetsInlineLimit: 0, modulePreload: false },
  plugins: [
    {
      name: "generated",
      resolveId: (id) => (id in generated ? `\0${id}` : null),
      load: async (id) =>
        id.slice(1) in generated ? `export default ${await generated[id.slice(1)]()}` : null,
    },
  ],
});
