// The files on which the loader runs, in the terms of each of Next's bundlers.
import path from "node:path";
import { withSlashes } from "../../model/source/paths";
import type { BundlerOptions } from "../bundlers/options";

export interface Settings {
  readonly distDir: string;
  readonly plugin: BundlerOptions;
}

type Job =
  | { readonly job: "source"; readonly browser: boolean }
  /** Moves the runtime's state into the layer. */
  | { readonly job: "runtime" }
  | { readonly job: "layer"; readonly browser: boolean; readonly dev: boolean };

/** Turbopack passes these to another process, so they are plain data. */
export type LoaderOptions = Settings & Job;

export const LAYER = withSlashes(path.join(__dirname, "layer.js"));
const LOADER = path.join(__dirname, "loader.js");

/** Where every copy of the runtime keeps its state, also one that a library has bundled. */
export const GLOBAL_STATE = /globalThis(\[\s*(?:\/\*[^/]*\*\/\s*)?Symbol\.for\(["'`]typewire\.1["'`]\)\s*\])/;

const SOURCE = /\.([cm]?[jt]s|[jt]sx)$/;
const LAYER_PATH = /[\\/]dist[\\/]transformer[\\/]hosts[\\/]next[\\/]layer\.js$/;

const use = (options: LoaderOptions): object[] => [{ loader: LOADER, options }];

/** By glob. */
export function turbopackRules(settings: Settings): Record<string, object[]> {
  const own = { not: "foreign" };
  const layer = { path: /\/dist\/transformer\/hosts\/next\/layer\.js$/ };
  const runtime = { content: GLOBAL_STATE };
  const rule = (all: unknown[], job: Job): object => ({ condition: { all }, loaders: use({ ...settings, ...job }) });
  const byTarget = [true, false].flatMap((browser) => {
    const target = browser ? "browser" : { not: "browser" };
    return [
      rule([target, own, { not: layer }, { not: runtime }], { job: "source", browser }),
      rule([target, layer, "development"], { job: "layer", browser, dev: true }),
      rule([target, layer, "production"], { job: "layer", browser, dev: false }),
    ];
  });
  return { "*.{ts,tsx,mts,cts,js,jsx,mjs,cjs}": [...byTarget, rule([runtime], { job: "runtime" })] };
}

/** `libraries` are the names of the packages that may hold a copy of the runtime. */
export function webpackRules(
  settings: Settings,
  libraries: readonly string[],
  browser: boolean,
  dev: boolean,
): object[] {
  const runtime = withSlashes(path.resolve(__dirname, "../../.."));
  const holdsRuntime = (file: string): boolean =>
    [`${runtime}/`, ...libraries.map((name) => `/node_modules/${name}/`)].some((part) =>
      withSlashes(file).includes(part),
    );
  return [
    {
      test: SOURCE,
      exclude: [/[\\/]node_modules[\\/]/, holdsRuntime],
      use: use({ ...settings, job: "source", browser }),
    },
    { test: /\.[cm]?js$/, include: holdsRuntime, use: use({ ...settings, job: "runtime" }) },
    { test: LAYER_PATH, use: use({ ...settings, job: "layer", browser, dev }) },
  ].map((rule) => ({ ...rule, enforce: "pre" }));
}
