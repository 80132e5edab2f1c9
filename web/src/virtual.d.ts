// Modules that vite.config.js generates.

declare module "virtual:site" {
  const site: import("./engine/catalogue").Site;
  export default site;
}

declare module "virtual:worker" {
  /** engine/worker.ts, bundled. */
  const source: string;
  export default source;
}
