// Checks and emits a program of TypeScript 4.9 to 6 as tsc does. Under `incremental`, and from the second build of a
// process on, the compiler's own builder picks what to check and emit again.
import { createHash } from "node:crypto";
import { statSync } from "node:fs";
import type ts from "typescript";
import type { TypeScript } from "../../compiler/classic";
import { applyToTree } from "../../emit/apply-tree";
import { suffixOf } from "./versions";
import { toReport } from "./config";
import type { BuildResult, BuildSteps, EditsFor } from "../engine";

type Builder = ts.EmitAndSemanticDiagnosticsBuilderProgram;
type Versioned = ts.SourceFile & { version?: string };

const hash = (text: string): string => createHash("sha256").update(text).digest("hex");
const textHashes = new WeakMap<ts.SourceFile, string>();

/** A builder emits a file again when its version changes, and a file's output depends on its edits too. */
function setVersions(program: ts.Program, editsFor: EditsFor): void {
  for (const file of program.getSourceFiles() as readonly Versioned[]) {
    if (!textHashes.has(file)) textHashes.set(file, hash(file.text));
    file.version = textHashes.get(file) + suffixOf(editsFor(file.fileName));
  }
}

/** Each kind of error only if there is none of an earlier kind. */
function diagnose(program: ts.Program | Builder): { found: readonly ts.Diagnostic[]; complete: boolean } {
  const syntactic = program.getSyntacticDiagnostics();
  if (syntactic.length) return { found: syntactic, complete: false };
  const general = [...program.getOptionsDiagnostics(), ...program.getGlobalDiagnostics()];
  if (general.length) return { found: general, complete: false };
  const semantic = program.getSemanticDiagnostics();
  const { declaration, composite, noEmit, noEmitOnError } = program.getCompilerOptions();
  // Otherwise emitting finds them.
  const early = (declaration || composite) && (noEmit || noEmitOnError);
  return { found: early && !semantic.length ? program.getDeclarationDiagnostics() : semantic, complete: true };
}

const modified = (path: string): number | undefined => statSync(path, { throwIfNoEntry: false })?.mtimeMs;

export class ClassicBuilder {
  #previous: Builder | undefined;

  constructor(private readonly api: TypeScript) {}

  /** The state of the last build, unless an output has since been deleted or written by something else. */
  #lastState(program: ts.Program, parsed: ts.ParsedCommandLine): Builder | undefined {
    const { api } = this;
    const options = program.getCompilerOptions();
    if (options.noEmit) return this.#previous;
    const infoFile = api.getTsBuildInfoEmitOutputFilePath(options);
    const saved = infoFile ? modified(infoFile) : Infinity;
    if (saved === undefined || (!infoFile && !this.#previous) || options.outFile) return undefined;
    const sources = program
      .getSourceFiles()
      .filter((file) => !file.isDeclarationFile && !program.isSourceFileFromExternalLibrary(file));
    const project = { ...parsed, fileNames: sources.map((file) => file.fileName) };
    // Without `rootDir`, each call would search all files for their common folder.
    const { getCommonSourceDirectory } = program as unknown as { getCommonSourceDirectory(): string };
    project.options = { ...options, rootDir: options.rootDir ?? getCommonSourceDirectory() };
    const outputs = project.fileNames.flatMap((file) =>
      api.getOutputFileNames({ ...project, fileNames: [file] }, file, !api.sys.useCaseSensitiveFileNames),
    );
    if (outputs.some((file) => (modified(file) ?? NaN) > saved || modified(file) === undefined)) return undefined;
    return this.#previous ?? api.readBuilderProgram(options, api.createIncrementalCompilerHost(options));
  }

  #builderOf(program: ts.Program, parsed: ts.ParsedCommandLine, { editsFor, forced }: BuildSteps): Builder {
    const { api } = this;
    const last = forced && !this.#previous ? undefined : this.#lastState(program, parsed);
    // The order in which a checker meets types shows in declaration files, so it checks before analysis asks it anything.
    if (!last) diagnose(program);
    setVersions(program, editsFor);
    const host = { useCaseSensitiveFileNames: () => api.sys.useCaseSensitiveFileNames, createHash: hash };
    return (this.#previous = api.createEmitAndSemanticDiagnosticsBuilderProgram(program, host, last));
  }

  build(program: ts.Program, parsed: ts.ParsedCommandLine, steps: BuildSteps): BuildResult {
    const { api } = this;
    const { incremental, composite, noEmit, noEmitOnError } = program.getCompilerOptions();
    const driver = steps.watching || incremental || composite ? this.#builderOf(program, parsed, steps) : program;
    const { found, complete } = diagnose(driver);
    const reported = (all: readonly ts.Diagnostic[], skipped: boolean): BuildResult => ({
      reports: api.sortAndDeduplicateDiagnostics(all).map((diagnostic) => toReport(api, diagnostic)),
      complete,
      emitted: !noEmit && !(noEmitOnError && skipped),
      skipped,
    });
    if (noEmit) return reported(found, false);
    if (noEmitOnError && (parsed.errors.length || steps.failed())) return reported(found, true);

    const edit: ts.TransformerFactory<ts.SourceFile> = (context) => (file) =>
      applyToTree(api, context, file, steps.editsFor(file.fileName));
    const write: ts.WriteFileCallback = (path, text, marked) => steps.write(path, marked ? `\uFEFF${text}` : text);
    const { diagnostics, emitSkipped } = driver.emit(undefined, write, undefined, undefined, { before: [edit] });
    return reported([...found, ...diagnostics], emitSkipped);
  }
}
