// build.py runs Vite three times: in the mode "worker" for the script of Python's worker, in the mode "portable"
// for the page in one piece, from which copies are made, and then for the site. The last two read the catalogue
// and the manifest from the file in MORPHOLAB_SITE_DATA.
import { readFileSync } from "node:fs";
import { env } from "node:process";
import { build, defineConfig } from "vite";

// The oldest browsers with module workers and DecompressionStream.
const target = ["chrome112", "firefox114", "safari16.4"];

const oneScript = (entry, format, fileName) => ({
  target,
  copyPublicDir: false,
  lib: { entry, formats: [format], name: "morpholab", fileName: () => fileName },
  // Pyodide imports these only under Node.
  rolldownOptions: { external: [/^node:/, "ws"], output: { minify: true, codeSplitting: false } },
});

/** Classic scripts beside the page, under names that do not change. */
const scripts = {
  "service-worker.js": "src/features/offline/service-worker.ts",
  "morpho-lab.js": "src/features/embed/element.ts",
};

const besideThePage = {
  name: "scripts beside the page",
  async generateBundle() {
    for (const [fileName, entry] of Object.entries(scripts)) {
      const options = { ...oneScript(entry, "iife", fileName), write: false };
      const [bundle] = await build({ configFile: false, logLevel: "warn", build: options });
      this.emitFile({ type: "asset", fileName, source: bundle.output[0].code });
    }
  },
};

export const siteData = (read) => ({
  name: "virtual:site",
  resolveId: (id) => (id === "virtual:site" ? `\0${id}` : null),
  load: (id) => (id === "\0virtual:site" ? `export default ${read()}` : null),
});

/** Pyodide names its .wasm file by the script's own address, and Vite would inline it. A data: worker has none. */
const withoutOwnAddress = {
  name: "without own address",
  enforce: "pre",
  transform: (code) => code.replaceAll("import.meta.url", '"https://runtime.invalid/"'),
};

/** A style sheet in the head would keep the loading screen from being drawn until it had arrived. */
const styleSheetLast = {
  name: "style sheet last",
  transformIndexHtml: {
    order: "post",
    handler: (page) => page.replace(/(<link rel="stylesheet"[^>]*>)(.*)(<\/body>)/s, "$2$1$3"),
  },
};

const inOnePiece = {
  assetsInlineLimit: 1e9,
  cssCodeSplit: false,
  copyPublicDir: false,
  rolldownOptions: { output: { codeSplitting: false } },
};

export default defineConfig(({ mode }) => {
  if (mode === "worker")
    return { plugins: [withoutOwnAddress], build: oneScript("src/engine/worker.ts", "es", "worker.js") };
  return {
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
      siteData(() => readFileSync(env.MORPHOLAB_SITE_DATA, "utf8")),
      styleSheetLast,
      mode !== "portable" && besideThePage,
    ],
  };
});
