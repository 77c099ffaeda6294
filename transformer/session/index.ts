// A project that stays open: one program of the project's own compiler, and its wiring. Bundlers, loaders and the
// command all work through it.
import type { Compiler } from "../compiler/compiler";
import { applyToText } from "../emit/apply-text";
import type { EmitTarget } from "../emit/target";
import { MANIFEST_NAME } from "../manifest/format";
import { folderOf, resolvePath, withSlashes } from "../model/source/paths";
import { readPluginOptions } from "../model/plugin-options";
import type { PluginOptions } from "../model/plugin-options";
import type { Problem } from "../model/problems";
import { AnalysisCache, wire } from "../pipeline";
import type { WiredProject } from "../pipeline";
import { Components } from "./components";
import type { Component } from "./components";
import { readText } from "./files/disk";
import { rootsOf } from "./engine";
import type {
  BuildResult,
  BuildSteps,
  EditsFor,
  Engine,
  ModuleFormat,
  ProjectConfig,
  Purpose,
  Report,
  Toolchain,
  Transpiled,
} from "./engine";
import { formatReports } from "./format";
import { SetUpError } from "./set-up-error";
import { detached, mapToOriginal } from "./source-maps";
import { Stamps } from "./files/stamps";
import { loadToolchain } from "./toolchain";
import { findTsconfig, pluginEntry, projectOf } from "./files/tsconfig";

export { MANIFEST_NAME, SetUpError };
export type { Transpiled };

export interface SessionSettings {
  /** A tsconfig file or its folder. The default is the nearest tsconfig.json at or above `cwd`. */
  readonly tsconfig?: string;
  readonly cwd?: string;
  /** They win over those of the plugin's entry in the tsconfig. */
  readonly options?: PluginOptions;
  readonly target?: EmitTarget;
}

/** One version of the project's files. */
interface State {
  readonly config: ProjectConfig;
  readonly compiler: Compiler;
  readonly components: Components;
  analysed?: { readonly wiring: WiredProject; readonly problems: readonly Problem[]; readonly options: PluginOptions };
  /** The paths of the files that it emits, by `#key`. */
  readonly emitted: ReadonlyMap<string, string>;
  /** Those of them that the compiler options make CommonJS. */
  readonly commonJs: ReadonlySet<string>;
}

/** It takes paths with either kind of slash, and gives absolute ones with forward slashes. */
export class Session {
  readonly #stamps = new Stamps();
  readonly #engine: Engine;
  readonly #cwd: string;
  /** What a bundler writes for it. To watch these would make each build start the next. */
  readonly #outputs = new Set<string>();
  #state: State;
  /** It would only slow a single build. */
  #cache: AnalysisCache | undefined;

  constructor(
    private readonly toolchain: Toolchain,
    config: ProjectConfig,
    private readonly settings: SessionSettings,
    private readonly purpose: Purpose = "load",
  ) {
    this.#cwd = withSlashes(resolvePath(withSlashes(process.cwd()), settings.cwd ?? "."));
    this.#engine = toolchain.open(this.#stamps, purpose);
    if (purpose === "load") this.#cache = new AnalysisCache();
    this.#state = this.#load(config, new Set(), true);
  }

  #load(config: ProjectConfig, changed: ReadonlySet<string>, reshaped: boolean, previous?: Components): State {
    for (const file of config.configFiles) this.#stamps.note(file);
    // A build emits what tsc would, and that is no component.
    const listed = this.purpose === "build" ? [] : (config.components ?? []);
    const components = new Components(listed, this.#stamps, changed, previous);
    const standIns = components.standIns();
    const renamed = [...changed].some((file) => components.inProgram(file) !== previous?.inProgram(file));
    const outdated = new Set([...changed].map((file) => components.inProgram(file)));
    for (const path of previous?.standIns().keys() ?? []) if (!standIns.has(path)) outdated.add(path);
    const compiler = components.around(this.#engine.load(config, outdated, reshaped || renamed, standIns));
    const sources = compiler.sourceFiles();
    const paths = sources.map((file) => compiler.pathOf(file));
    const commonJs = new Set(paths.filter((_path, at) => compiler.isCommonJs(sources[at])));
    const emitted = new Map(paths.map((path) => [this.#key(path, compiler), path]));
    return { config, compiler, components, emitted, commonJs };
  }

  /** It waits until it is needed, because a build must check types first. */
  #analysed(): NonNullable<State["analysed"]> {
    const { config, compiler, analysed } = this.#state;
    if (analysed) return analysed;
    const given = Object.entries(this.settings.options ?? {}).filter(([, value]) => value !== undefined);
    const { options, problems } = readPluginOptions({ ...pluginEntry(config), ...Object.fromEntries(given) });
    const wiring = wire(compiler, options, this.settings.target, this.#cache);
    const inMarkup = this.#state.components.warnings();
    return (this.#state.analysed = { wiring, options, problems: [...problems, ...wiring.problems, ...inMarkup] });
  }

  #key(file: string, compiler = this.compiler): string {
    const path = resolvePath(this.#cwd, file);
    return compiler.caseSensitive ? path : path.toLowerCase();
  }

  /** The version of the project's compiler. */
  get version(): string {
    return this.toolchain.version;
  }

  get config(): ProjectConfig {
    return this.#state.config;
  }

  get compiler(): Compiler {
    return this.#state.compiler;
  }

  get wiring(): WiredProject {
    return this.#analysed().wiring;
  }

  /** The host's and the tsconfig's together. */
  get options(): PluginOptions {
    return this.#analysed().options;
  }

  /** Those of the options, then those of the wiring. */
  get problems(): readonly Problem[] {
    return this.#analysed().problems;
  }

  /** The project emits this file. */
  has(file: string): boolean {
    return this.pathOf(file) !== undefined;
  }

  /** The path by which the wiring knows a file that the project emits. */
  pathOf(file: string): string | undefined {
    return this.#state.emitted.get(this.#key(file));
  }

  /** The text that was analysed, with no byte order mark. The positions of edits hold for this text only. */
  textOf(file: string): string | undefined {
    const path = this.pathOf(file) ?? resolvePath(this.#cwd, file);
    return this.componentAt(path)?.text ?? this.compiler.fileAt(path)?.text;
  }

  /** The compiler options make a file of the project CommonJS. */
  isCommonJs(path: string): boolean {
    return this.#state.commonJs.has(path);
  }

  /** The tsconfig still lists the files that the program was made from. */
  listsSameFiles(config = this.toolchain.readConfig(this.config.path)): boolean {
    return rootsOf(config).join("\n") === rootsOf(this.config).join("\n");
  }

  /** The paths that have been read or looked for, whether they were there or not. */
  pathsRead(): string[] {
    return [...this.#stamps.paths(), ...(this.#engine.lookedFor?.() ?? [])];
  }

  componentAt(path: string): Component | undefined {
    return this.#state.components.at(path);
  }

  /** Those of a file that the project emits. */
  syntaxErrors(path: string): Report[] {
    const { components } = this.#state;
    return [...components.faultsOf(path), ...components.placed(this.#engine.syntaxErrors(components.inProgram(path)))];
  }

  /**
   * Catches up with the disk, and gives the files whose edits are no longer the same. It sees changes by itself;
   * `changed` names files to read again whatever their times say. If nothing has changed, `wiring` stays the same object.
   */
  refresh(changed: readonly string[] = []): string[] {
    const { wiring } = this;
    if (!this.reload(changed)) return [];
    const editsOf = (from: WiredProject, file: string): string => JSON.stringify(from.editsFor(file));
    return [...this.#state.emitted.values()].filter((file) => editsOf(wiring, file) !== editsOf(this.wiring, file));
  }

  /** As `refresh`, but it only says whether anything has changed. */
  reload(changed: readonly string[] = []): boolean {
    const config = this.toolchain.readConfig(this.config.path);
    const stale = this.#stamps.takeChanged(new Set(changed.map((file) => resolvePath(this.#cwd, file))));
    const sources = new Set(stale.size ? this.compiler.files() : []);
    let reshaped = !this.listsSameFiles(config);
    if (this.#engine.outdated?.() || this.compiler.listingsChanged()) reshaped = true;
    for (const file of stale) {
      this.#stamps.note(file);
      const text = sources.has(file) ? readText(file) : undefined;
      if (text === undefined) reshaped = true;
      else if (text === this.textOf(file)) stale.delete(file);
    }
    if (!reshaped && !stale.size) return false;
    this.#state = this.#load(config, stale, reshaped, this.#state.components);
    return true;
  }

  /** The files that the wiring depends on: sources, declarations, tsconfig files. Those of installed packages are left out. */
  watchedFiles(): string[] {
    return [...new Set([...this.config.configFiles, ...this.compiler.files(), ...this.#stamps.files()])].filter(
      (file) => (!file.includes("/node_modules/") || this.has(file)) && !this.#outputs.has(file),
    );
  }

  /** The folders in or below which a new file may join the project. */
  watchedFolders(): readonly string[] {
    return this.config.folders;
  }

  /**
   * The JavaScript of a file that the project emits. With no `format` it is in the one that the compiler options give
   * the file, unless the target says `esModule`. A caller that has the edits spares the analysis.
   */
  transpile(
    file: string,
    format: ModuleFormat | undefined = this.settings.target?.esModule ? "module" : undefined,
    editsFor: EditsFor = (path) => this.wiring.editsFor(path),
  ): Transpiled {
    const path = this.pathOf(file);
    if (path === undefined) throw new SetUpError(`${file} is not a source file of ${this.config.path}.`);
    // The compiler would emit its best guess.
    const errors = this.syntaxErrors(path);
    if (errors.length) throw new SetUpError(this.format(errors).trimEnd());
    const original = this.textOf(path)!;
    const own = this.#state.commonJs.has(path) ? "commonjs" : "module";
    if (format === "module" && own === "commonjs" && !this.settings.target?.esModule) {
      const fault = `${path} is an ES module, but ${this.config.path} compiles it to CommonJS.`;
      throw new SetUpError(`${fault}\n  Set "module" to "nodenext".`);
    }
    if ((format ?? own) === own) {
      const emitted = this.#engine.transpile(path, editsFor);
      if (emitted.map) return detached(emitted, path, original);
    }
    const edited = applyToText(original, editsFor(path));
    const { code, map } = this.toolchain.transpileAlone(path, edited.text, this.config, format ?? own);
    return detached({ code, map: mapToOriginal(map, edited, original) }, path, original);
  }

  /** Type-checks and emits the whole project. It is for a session whose purpose is `build` or `check`. */
  build(output: Pick<BuildSteps, "write" | "watching" | "forced">): BuildResult {
    if (output.watching) this.#cache ??= new AnalysisCache();
    const result = this.#engine.build({
      ...output,
      editsFor: (file) => this.wiring.editsFor(file),
      failed: () => this.problems.some(({ severity }) => severity === "error"),
    });
    for (const { path, text, current } of result.emitted ? this.wiring.manifests(this.config.options) : []) {
      if (current) continue;
      output.write(path, text);
      this.#stamps.renew(path);
    }
    const { components } = this.#state;
    const faults = (this.config.components ?? []).flatMap((file) => components.faultsOf(file));
    return { ...result, reports: [...faults, ...components.placed(result.reports)] };
  }

  /** The text of the manifest for a bundle that is written to `outDir`. */
  manifestIn(outDir: string, rootDir: string): string | undefined {
    this.#outputs.add(`${outDir}/${MANIFEST_NAME}`);
    return this.wiring.manifests({ outDir, rootDir, declaration: true })[0]?.text;
  }

  /** As tsc prints diagnostics: one line each, or with `colour` as under `--pretty`. */
  format(problems: readonly Report[], colour = false): string {
    return formatReports(problems, { colour, cwd: this.#cwd, textOf: (file) => this.textOf(file) ?? readText(file) });
  }

  /** Frees the program, and leaves the toolchain to whoever else uses it. */
  release(): void {
    this.#engine.close();
  }

  close(): void {
    this.release();
    this.toolchain.close();
  }
}

/** Opens a project. A fault of the set-up is thrown as a `SetUpError`. */
export function openSession(settings: SessionSettings = {}): Session {
  const cwd = settings.cwd ?? process.cwd();
  const tsconfig = findTsconfig(settings.tsconfig, cwd);
  const toolchain = loadToolchain(folderOf(tsconfig));
  try {
    const config = projectOf(toolchain, tsconfig);
    // A project with no files yet may get some.
    const errors = config.errors.filter(({ code }) => code !== 18003);
    if (errors.length) throw new SetUpError(formatReports(errors, { colour: false, cwd, textOf: readText }).trimEnd());
    return new Session(toolchain, config, settings);
  } catch (error) {
    toolchain.close();
    throw error;
  }
}
