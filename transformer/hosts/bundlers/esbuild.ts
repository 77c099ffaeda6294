// `typewire/esbuild`. Only esbuild's own hooks can have a folder watched, so the plugin is written on those.
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import type { BuildResult, OnEndResult, OnLoadResult, PartialMessage, PluginBuild } from "esbuild";
import { createEsbuildPlugin } from "unplugin";
import type { Problem } from "../../model/problems";
import { MANIFEST_NAME, SetUpError } from "../../session";
import type { Session } from "../../session";
import { refusal } from "../../session/projects";
import type { Served } from "../../session/projects";
import { withInlineMap } from "../../session/source-maps";
import { bundlerProjects, contentsOf, edited, problemsOf, scriptOf } from "./bundle";
import { CatchUp } from "./dev/catch-up";
import { everyFolder } from "../../session/files/watched-folders";
import type { Contents } from "./finish/contents";
import type { BundlerOptions } from "./options";

function toMessage(session: Session, { code, severity, message, at }: Problem): PartialMessage {
  const text = `${severity} TS${code}: ${message}`;
  const source = at && session.textOf(at.file);
  if (!at || source === undefined) return { text };
  const lineStart = source.lastIndexOf("\n", at.start - 1) + 1;
  const [lineText] = source.slice(lineStart).split(/\r?\n/, 1);
  // esbuild counts bytes.
  const column = Buffer.byteLength(source.slice(lineStart, at.start));
  const length = Buffer.byteLength(lineText.slice(at.start - lineStart, at.end - lineStart));
  return { text, location: { file: at.file, line: at.line, column, length, lineText } };
}

function loadResult(served: Served, build: PluginBuild): OnLoadResult | undefined {
  const result = edited(served);
  if (!result) return undefined;
  const extension = path.extname(served.path);
  const sources = [encodeURIComponent(path.basename(served.path))];
  return {
    contents: withInlineMap(result.code, { ...result.map, sources }),
    loader: build.initialOptions.loader?.[extension] ?? "default",
  };
}

/** Checks what only the whole bundle shows, and adds a library's manifest. */
function finish(contents: Contents, { initialOptions }: PluginBuild, { outputFiles }: BuildResult): OnEndResult {
  const { absWorkingDir = ".", outdir, outfile, bundle } = initialOptions;
  const place = outdir ?? (outfile && path.dirname(outfile));
  const output = { folder: place && path.resolve(absWorkingDir, place) };
  const text = contents.manifest(output);
  if (text) {
    const file = path.join(output.folder!, MANIFEST_NAME);
    // There are output files if the caller does the writing, as tsup does.
    if (outputFiles) outputFiles.push({ path: file, text, contents: Buffer.from(text), hash: "" });
    else writeFileSync(file, text);
  }
  const found = bundle ? contents.problems(output) : [];
  const messages = (severity: Problem["severity"]): PartialMessage[] =>
    found.filter(({ report }) => report.severity === severity).map(({ session, report }) => toMessage(session, report));
  return { errors: messages("error"), warnings: messages("warning") };
}

function setUp(build: PluginBuild, options: BundlerOptions): void {
  const { absWorkingDir: cwd = process.cwd(), tsconfig } = build.initialOptions;
  const projects = bundlerProjects({ ...options, tsconfig: options.tsconfig ?? tsconfig }, cwd);
  const reported = new Set<Session>();
  const loaded = new Set<string>();
  const catchUp = new CatchUp(projects);
  const watched = (): OnLoadResult => ({
    watchFiles: [...projects.watchedFiles(), catchUp.signal],
    watchDirs: everyFolder(projects.watchedFolders()),
  });

  function load(file: string): OnLoadResult | undefined {
    const served = projects.serve(file, readFileSync(file, "utf8"));
    if (!served) return undefined;
    const { session } = served;
    const contents = loadResult(served, build);
    // Any result would keep a later plugin from loading the file.
    if (reported.has(session) || (!contents && !session.problems.length)) return contents;
    reported.add(session);
    const messages = (severity: Problem["severity"]): PartialMessage[] =>
      problemsOf(session, severity).map((problem) => toMessage(session, problem));
    return { ...contents, ...watched(), errors: messages("error"), warnings: messages("warning") };
  }

  build.onStart(() => {
    catchUp.buildStarted();
    reported.clear();
    loaded.clear();
    projects.refresh();
  });
  build.onLoad({ filter: /\.([cm]?[jt]s|[jt]sx)$/, namespace: "file" }, ({ path: file, suffix }) => {
    loaded.add(file);
    try {
      return scriptOf(file + suffix) ? load(file) : undefined;
    } catch (error) {
      if (error instanceof SetUpError) return { ...watched(), errors: [{ text: error.message }] };
      throw error;
    }
  });
  build.onResolve({ filter: /^typewire$/, namespace: "file" }, ({ importer }) => {
    if (!importer || loaded.has(importer) || !projects.find(importer)?.edits.length) return undefined;
    const fault = `Another plugin loaded ${path.relative(cwd, importer)} before typewire could.`;
    return { errors: [{ text: refusal(fault, `Put typewire() first in "plugins".`).message }] };
  });
  build.onEnd((result) => {
    catchUp.buildEnded();
    return result.errors.length ? undefined : finish(contentsOf(projects, loaded), build, result);
  });
  build.onDispose(() => {
    catchUp.close();
    projects.close();
  });
}

const create = createEsbuildPlugin((options: BundlerOptions) => ({
  name: "typewire",
  esbuild: { setup: (build) => setUp(build, options) },
}));

/**
 * The plugin for esbuild and tsup.
 *
 * @example
 * await build({ entryPoints: ["src/main.ts"], bundle: true, outdir: "dist", plugins: [typewire()] });
 */
function typewire(options: BundlerOptions = {}): { name: string; setup(build: unknown): void | Promise<void> } {
  return create(options);
}

export = typewire;
