// The plugin without `"transformProgram": true`, as ts-patch, ttypescript and other tools that take a transformer run it.
import type ts from "typescript";
import { codes } from "../../model/problems";
import type { ClassicBuild } from "../../session/classic/wired-program";
import { printDiagnostics, toDiagnostic } from "../../session/classic/diagnostics";

export interface SourceExtras {
  readonly addDiagnostic?: (diagnostic: ts.Diagnostic) => unknown;
  /** Only ts-patch has it. ttypescript takes diagnostics and drops them. */
  readonly removeDiagnostic?: unknown;
}

function staleWarning({ api, program }: ClassicBuild): ts.Diagnostic[] {
  const { incremental, composite, watch } = program.getCompilerOptions();
  if (!incremental && !composite && !watch) return [];
  const message =
    "This build emits only the files that tsc sees as changed, so typewire's output can go stale.\n" +
    `  Add "transformProgram": true to the plugin's entry, and build with ts-patch.`;
  return [toDiagnostic(api, program, { code: codes.couldGoStale, severity: "warning", message })];
}

/** ttypescript ends the process with its own status, so the status is set as the process ends. */
function failAtExit(): void {
  process.once("exit", (status) => {
    if (status === 0) process.exitCode = 2;
  });
}

const reported = new WeakSet<ClassicBuild>();

export function transformSources(build: ClassicBuild, extras: SourceExtras): ts.TransformerFactory<ts.SourceFile> {
  const { api, program } = build;
  const errors = build.diagnostics("error");
  const { addDiagnostic } = extras;
  const carried = addDiagnostic !== undefined && extras.removeDiagnostic !== undefined;
  // A host asks for the transformer anew at each emit, which under a builder is once per file.
  if (!reported.has(build)) {
    reported.add(build);
    printDiagnostics(api, program, [
      ...staleWarning(build),
      ...build.diagnostics("warning"),
      ...(carried ? [] : errors),
    ]);
    if (carried) errors.forEach((error) => addDiagnostic(error));
    else if (errors.length && !program.getCompilerOptions().watch) failAtExit();
  }
  // The transformer is made even where nothing is emitted; it runs only where something is.
  return (context) => {
    const transform = build.transformer(context);
    return (file) => {
      build.writeManifest();
      return transform(file);
    };
  };
}
