// The plugin with `"transformProgram": true`. It sees the whole program before tsc does, so it can report errors when
// nothing is emitted, and can tell an incremental build which files to emit again.
import { createHash } from "node:crypto";
import type ts from "typescript";
import type { ClassicBuild } from "./classic-build";
import { printDiagnostics } from "./classic-diagnostics";

const SUFFIX = "-typewire-";

/**
 * A builder emits a file again when its version changes. A file's output also depends on the ids and the discovered
 * files in its edits, so they join the version. Only the files of a builder have one.
 */
function extendVersions(build: ClassicBuild): void {
  for (const file of build.program.getSourceFiles() as readonly (ts.SourceFile & { version?: string })[]) {
    if (file.version === undefined || file.isDeclarationFile) continue;
    const edits = build.editsFor(file);
    const [own] = file.version.split(SUFFIX);
    file.version = edits.length
      ? own + SUFFIX + createHash("sha256").update(JSON.stringify(edits)).digest("hex").slice(0, 16)
      : own;
  }
}

export function transformProgram(build: ClassicBuild): ts.Program {
  const { api, program } = build;
  const { emit, getGlobalDiagnostics } = program;
  let warned = false;

  const warn = (): void => {
    if (!warned) printDiagnostics(api, program, build.diagnostics("warning"));
    warned = true;
  };

  program.getGlobalDiagnostics = (token) => {
    const global = getGlobalDiagnostics(token);
    // Checking first leaves the checker as stock tsc would have it: the order in which it meets types shows in
    // declaration files. A builder checks only what has changed, and has been analysed already.
    const checked = (program.getSourceFiles()[0] as { version?: string } | undefined)?.version === undefined;
    if (checked && !global.length) program.getSemanticDiagnostics(undefined, token);
    warn();
    const errors = build.diagnostics("error");
    // tsc asks for type errors only if there is no global one, and ours must not hide them.
    return errors.length ? [...global, ...errors, ...program.getSemanticDiagnostics(undefined, token)] : global;
  };

  program.emit = (file, writeFile, token, declarationsOnly, transformers, ...rest) => {
    const before = [build.transformer, ...(transformers?.before ?? [])];
    return emit(file, writeFile, token, declarationsOnly, { ...transformers, before }, ...rest);
  };

  extendVersions(build);
  return program;
}
