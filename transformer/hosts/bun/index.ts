// `typewire/bun`, for `Bun.build`.
import { readFileSync } from "node:fs";
import { SetUpError } from "../../session";
import type { Session } from "../../session";
import { bundlerProjects, problemsOf } from "../bundlers/bundle";
import type { BundlerOptions } from "../bundlers/options";
import { loaderOf } from "./api";
import type { Loaded, PluginBuilder } from "./api";
import { editedInPlace } from "./same-lines";

function setUp(build: PluginBuilder, options: BundlerOptions): void {
  const projects = bundlerProjects({ ...options, tsconfig: options.tsconfig ?? build.config?.tsconfig }, process.cwd());
  const reported = new Set<Session>();

  /** A project is reported whole when its first file is bundled. */
  function report(session: Session): void {
    if (reported.has(session)) return;
    reported.add(session);
    const [warnings, errors] = [problemsOf(session, "warning"), problemsOf(session, "error")];
    if (warnings.length) console.warn(session.format(warnings).trimEnd());
    if (errors.length) throw new SetUpError(session.format(errors).trimEnd());
  }

  function load(file: string): Loaded | undefined {
    const served = projects.serve(file, readFileSync(file, "utf8"));
    if (served) report(served.session);
    return served?.edits.length ? { contents: editedInPlace(served), loader: loaderOf(file) } : undefined;
  }

  build.onStart(() => {
    reported.clear();
    projects.refresh();
  });
  build.onLoad({ filter: /\.([cm]?[jt]s|[jt]sx)$/, namespace: "file" }, ({ path }) => load(path));
  build.onEnd?.(() => projects.close());
}

/**
 * The plugin for `Bun.build`. To run or test with no build, preload `typewire/register`.
 *
 * @example
 * await Bun.build({ entrypoints: ["src/main.ts"], outdir: "dist", target: "bun", plugins: [typewire()] });
 */
function typewire(options: BundlerOptions = {}): { name: string; setup(build: unknown): void } {
  return { name: "typewire", setup: (build) => setUp(build as PluginBuilder, options) };
}

export = typewire;
