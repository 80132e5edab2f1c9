// build.py runs Vite twice, after writing the catalogue and the manifest to the file in MORPHOLAB_SITE_DATA:
// in the mode "portable" for the page in one piece, from which copies are made, and then for the site.
import { readFileSync } from "node:fs";
import { env } from "node:process";
import { build, defineConfig } from "vite";

// The oldest browsers with module workers and DecompressionStream.
const target = ["chrome112", "firefox114", "safari16.4"];

async function bundled(entry, format) {
  const lib = { entry, formats: [format], name: "morpholab" };
  const options = { lib, target, write: false, rolldownOptions: { output: { minify: true } } };
  const [bundle] = await build({ configFile: false, logLevel: "warn", build: options });
  return bundle.output[0].code;
}

/** What each module of src/virtual.d.ts exports. */
const generated = {
  "virtual:site": () => readFileSync(env.MORPHOLAB_SITE_DATA, "utf8"),
  "virtual:worker": async () => JSON.stringify(await bundled("src/engine/worker.ts", "es")),
};

/** Classic scripts beside the page, under names that do not change. */
const scripts = {
  "service-worker.js": "src/offline/service-worker.ts",
  "morpho-lab.js": "src/embed/element.ts",
};

const inOnePiece = {
  assetsInlineLimit: 1e9,
  cssCodeSplit: false,
  copyPublicDir: false,
  rolldownOptions: { output: { codeSplitting: false } },
};

export default defineConfig(({ mode }) => ({
  base: "./",
  build: {
    target,
    emptyOutDir: false,
    assetsInlineLimit: 0,
    modulePreload: false,
    reportCompressedSize: false,
    ...(mode === "portable" && inOnePiece),
  },
  plugins: [
    {
      name: "generated",
      resolveId: (id) => (id in generated ? `\0${id}` : null),
      load: async (id) =>
        id.slice(1) in generated ? `export default ${await generated[id.slice(1)]()}` : null,
      async generateBundle() {
        for (const [fileName, entry] of mode === "portable" ? [] : Object.entries(scripts)) {
          this.emitFile({ type: "asset", fileName, source: await bundled(entry, "iife") });
        }
      },
    },
  ],
}));
