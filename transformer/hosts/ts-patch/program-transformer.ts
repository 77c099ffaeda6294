// The plugin with `"transformProgram": true`. It sees the whole program before tsc does, so it can report errors when
// nothing is emitted, and can tell an incremental build which files to emit again.
import type ts from "typescript";
import { SUFFIX, suffixOf } from "../../session/classic/versions";
import type { ClassicBuild, VersionedFile } from "../../session/classic/wired-program";
import { printDiagnostics } from "../../session/classic/diagnostics";
import { markWired, once } from "./once";

/**
 * A builder emits a file again when its version changes. A file's output also depends on the ids and the discovered
 * files in its edits, so they join the version. Only the files of a builder have one.
 */
function extendVersions(build: ClassicBuild): void {
  for (const file of build.program.getSourceFiles() as readonly VersionedFile[]) {
    if (file.version === undefined || file.isDeclarationFile) continue;
    file.version = file.version.split(SUFFIX)[0] + suffixOf(build.editsFor(file));
  }
}

/** Has a program run a transformer first whenever it emits. */
export function emitWith(program: ts.Program, transformer: ts.TransformerFactory<ts.SourceFile>): ts.Program {
  const { emit } = markWired(program);
  program.emit = (file, writeFile, token, declarationsOnly, transformers, ...rest) => {
    const before = [once(transformer), ...(transformers?.before ?? [])];
    return emit(file, writeFile, token, declarationsOnly, { ...transformers, before }, ...rest);
  };
  return program;
}

function withErrors(result: ts.EmitResult, errors: readonly ts.Diagnostic[]): ts.EmitResult {
  return errors.length ? { ...result, diagnostics: [...result.diagnostics, ...errors] } : result;
}

/** A builder emits no source after a file that nothing imports is deleted, but it does ask for its build info. */
function writeManifestWithBuildInfo(build: ClassicBuild): void {
  const program = build.program as ts.Program & { emitBuildInfo?: (...args: unknown[]) => ts.EmitResult };
  const { emitBuildInfo } = program;
  const held = (): boolean =>
    Boolean(program.getCompilerOptions().noEmitOnError) && build.api.getPreEmitDiagnostics(program).length > 0;
  program.emitBuildInfo &&= (...args) => {
    const errors = build.writeManifest(undefined, held);
    return withErrors(emitBuildInfo!(...args), errors);
  };
}

export function transformProgram(build: ClassicBuild): ts.Program {
  const { api, program } = build;
  const { emit, getGlobalDiagnostics } = emitWith(program, build.transformer);
  let warned = false;

  const warn = (): void => {
    if (!warned) printDiagnostics(api, program, build.diagnostics("warning"));
    warned = true;
  };

  program.getGlobalDiagnostics = (token) => {
    const global = getGlobalDiagnostics(token);
    // Checking first leaves the checker as stock tsc would have it: the order in which it meets types shows in
    // declaration files. A builder checks only what has changed, and has been analysed already.
    const checked = (program.getSourceFiles()[0] as VersionedFile | undefined)?.version === undefined;
    if (checked && !global.length) program.getSemanticDiagnostics(undefined, token);
    warn();
    const errors = build.diagnostics("error");
    // tsc asks for type errors only if there is no global one, and ours must not hide them.
    return errors.length ? [...global, ...errors, ...program.getSemanticDiagnostics(undefined, token)] : global;
  };

  program.emit = (file, writeFile, token, declarationsOnly, transformers, ...rest) => {
    const result = emit(file, writeFile, token, declarationsOnly, transformers, ...rest);
    // A builder forces a file's declarations only to compare them with the last ones.
    const [forced] = rest as unknown[];
    // Whoever takes the output of one file expects nothing else.
    return forced || result.emitSkipped
      ? result
      : withErrors(result, build.writeManifest(file ? undefined : writeFile));
  };
  writeManifestWithBuildInfo(build);

  extendVersions(build);
  return program;
}
