// Problems in the form in which TypeScript 4.9 to 6 reports its own.
import type ts from "typescript";
import type { TypeScript } from "../../compiler/classic";
import type { Location, Problem } from "../../model/problems";

export function toDiagnostic(api: TypeScript, program: ts.Program, problem: Problem): ts.Diagnostic {
  const place = (at: Location | undefined): Pick<ts.Diagnostic, "file" | "start" | "length"> => {
    const file = at && program.getSourceFile(at.file);
    return { file, start: file && at.start, length: file && at.end - at.start };
  };
  const { code, severity, message, at, related } = problem;
  return {
    ...place(at),
    code,
    category: severity === "error" ? api.DiagnosticCategory.Error : api.DiagnosticCategory.Warning,
    messageText: message,
    relatedInformation: related?.map((item) => ({
      ...place(item.at),
      code,
      category: api.DiagnosticCategory.Message,
      messageText: item.message,
    })),
  };
}

/** Prints diagnostics as tsc would. It is for those that tsc cannot be given: it fails a build on a mere warning. */
export function printDiagnostics(api: TypeScript, program: ts.Program, diagnostics: readonly ts.Diagnostic[]): void {
  if (!diagnostics.length) return;
  const { sys } = api;
  const host: ts.FormatDiagnosticsHost = {
    getCanonicalFileName: (name) => name,
    getCurrentDirectory: () => program.getCurrentDirectory(),
    getNewLine: () => sys.newLine,
  };
  const pretty = program.getCompilerOptions().pretty ?? (sys.writeOutputIsTTY?.() && !process.env.NO_COLOR);
  sys.write(
    pretty
      ? api.formatDiagnosticsWithColorAndContext(diagnostics, host) + sys.newLine
      : api.formatDiagnostics(diagnostics, host),
  );
}
