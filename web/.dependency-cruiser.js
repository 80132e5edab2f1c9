// The layers of src/, from the top. docs/architecture.md says what belongs in each.
const layers = ["app", "features", "widgets", "state", "engine", "ui", "i18n"];

const rule = (name, from, to, more) => ({ name, severity: "error", from, to, ...more });
const inside = (folders) => `^src/(${folders.join("|")})/`;

export default {
  forbidden: [
    ...layers
      .slice(1)
      .map((layer, above) =>
        rule(
          `${layer}-imports-only-down`,
          { path: inside([layer]) },
          { path: inside(layers.slice(0, above + 1)) },
        ),
      ),
    rule(
      "no-feature-imports-another",
      { path: "^src/features/([^/]+)/" },
      { path: "^src/features/", pathNot: "^src/features/$1/" },
    ),
    rule("every-file-is-in-a-layer", {}, { path: "^src/", pathNot: inside(layers) }),
    rule("state-has-no-components", { path: inside(["state", "engine"]) }, { path: "\\.(tsx|css)$" }),
    rule("no-circle-of-files", {}, { circular: true }),
    rule("no-circle-of-folders", { path: "^src/" }, { circular: true }, { scope: "folder" }),
  ],
  options: {
    includeOnly: "^src/",
    tsPreCompilationDeps: true, // imports of types count too
    tsConfig: { fileName: "tsconfig.json" },
  },
};
