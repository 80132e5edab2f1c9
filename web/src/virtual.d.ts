// A module that vite.config.js generates, and one that comes without types.

declare module "virtual:site" {
  const site: import("./engine/catalogue").Site;
  export default site;
}

declare module "pyodide/pyodide.asm.mjs" {
  type Options = NonNullable<Parameters<typeof import("pyodide").loadPyodide>[0]>;
  const createPyodideModule: Options["createPyodideModule"];
  export default createPyodideModule;
}
