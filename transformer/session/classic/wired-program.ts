// One program of TypeScript 4.9 to 6, analysed once and when first needed.
import type ts from "typescript";
import { classicCompiler } from "../../compiler/classic";
import type { TypeScript } from "../../compiler/classic";
import type { Compiler } from "../../compiler/compiler";
import { applyToTree } from "../../emit/apply-tree";
import type { Edit } from "../../model/changes/edits";
import { folderOf, resolvePath } from "../../model/source/paths";
import { readPluginOptions } from "../../model/plugin-options";
import { codes } from "../../model/problems";
import type { Problem } from "../../model/problems";
import { AnalysisCache, wire } from "../../pipeline";
import type { WiredProject } from "../../pipeline";
import { toDiagnostic } from "./diagnostics";

/** The file of a builder, a watcher or a language service, which will make further programs. */
export type VersionedFile = ts.SourceFile & { version?: string };

/** By tsconfig file. ts-patch calls the plugin anew for each program, and hands over nothing that could hold a cache. */
const caches = new Map<string, AnalysisCache>();

function cacheFor(program: ts.Program): AnalysisCache | undefined {
  const { configFilePath } = program.getCompilerOptions();
  const [first] = program.getSourceFiles() as readonly VersionedFile[];
  if (typeof configFilePath !== "string" || first?.version === undefined) return undefined;
  if (!caches.has(configFilePath)) caches.set(configFilePath, new AnalysisCache());
  return caches.get(configFilePath);
}

/**
 * `tsc -b` skips a project if no declaration file of those that it refers to has changed, and so would skip its graph
 * check when only a manifest has. It goes by the time of one file, which the build info names.
 */
function wakeDependents({ sys, getTsBuildInfoEmitOutputFilePath }: TypeScript, options: ts.CompilerOptions): void {
  const buildInfo = getTsBuildInfoEmitOutputFilePath(options);
  const latest = buildInfo && /"latestChangedDtsFile":"([^"]+)"/.exec(sys.readFile(buildInfo) ?? "")?.[1];
  if (latest) sys.setModifiedTime?.(resolvePath(folderOf(buildInfo), latest), new Date());
}

export class ClassicBuild {
  #manifestDone = false;
  #result: { compiler: Compiler; wiring: WiredProject; problems: readonly Problem[] } | undefined;
  readonly #diagnostics = new Map<Problem["severity"], ts.Diagnostic[]>();

  constructor(
    readonly api: TypeScript,
    readonly program: ts.Program,
    private readonly entry: object | undefined,
    private readonly host?: ts.CompilerHost,
  ) {}

  #analysed(): { compiler: Compiler; wiring: WiredProject; problems: readonly Problem[] } {
    if (!this.#result) {
      const { options, problems } = readPluginOptions(this.entry);
      const compiler = classicCompiler(this.api, this.program, this.host);
      const wiring = wire(compiler, options, {}, cacheFor(this.program));
      this.#result = { compiler, wiring, problems: [...problems, ...wiring.problems] };
    }
    return this.#result;
  }

  get wiring(): WiredProject {
    return this.#analysed().wiring;
  }

  /** The same objects at each call, so that a host which drops duplicates by identity drops them. */
  diagnostics(severity: Problem["severity"]): readonly ts.Diagnostic[] {
    if (!this.#diagnostics.has(severity)) {
      const problems = this.#analysed().problems.filter((problem) => problem.severity === severity);
      this.#diagnostics.set(
        severity,
        problems.map((problem) => toDiagnostic(this.api, this.program, problem)),
      );
    }
    return this.#diagnostics.get(severity)!;
  }

  editsFor(file: ts.SourceFile): readonly Edit[] {
    const { compiler, wiring } = this.#analysed();
    return wiring.editsFor(compiler.pathOf(file));
  }

  /**
   * Writes the manifest, once, if it has changed. `write` is how the caller of `emit` takes files; `held` tells whether
   * errors hold the output back. Gives the errors of writing.
   */
  writeManifest(write?: ts.WriteFileCallback, held?: () => boolean): ts.Diagnostic[] {
    const options = this.program.getCompilerOptions();
    if (this.#manifestDone || options.noEmit) return [];
    this.#manifestDone = true;
    const due = this.wiring.manifests(options).filter(({ current }) => write || !current);
    if (!due.length || held?.()) return [];
    const failures: ts.Diagnostic[] = [];
    const writeFile: ts.WriteFileCallback = write ?? this.host?.writeFile ?? this.api.sys.writeFile;
    for (const { path, text } of due) {
      writeFile(path, text, false, (reason) => {
        const message = `The manifest could not be written: ${reason}`;
        failures.push(toDiagnostic(this.api, this.program, { code: codes.setUp, severity: "error", message }));
      });
    }
    if (options.composite && !write) wakeDependents(this.api, options);
    return failures;
  }

  readonly transformer: ts.TransformerFactory<ts.SourceFile> = (context) => (file) =>
    applyToTree(this.api, context, file, this.editsFor(file));
}
