// TypeScript 7's API has no incremental check or emit, so a watcher keeps each file's results for as long as they hold.
// A file's edits stay the same array only while its analysis is kept: while its text, the surface of all that it imports
// and everything global are unchanged. Its errors and its outputs depend on no more.
import type { EmitOutput, NativeDiagnostic, NativeProgram } from "../../compiler/native/api";
import type { Edit } from "../../model/changes/edits";
import type { EditsFor } from "../engine";

interface Kept {
  readonly edits: readonly Edit[];
  readonly files: [path: string, file: { readonly text: string }][];
}

const NOTHING: EmitOutput = { emitSkipped: false, diagnostics: [], outputFiles: new Map() };

export class KeptOutputs {
  #bySource = new Map<string, Kept>();

  /** The outputs of all `sources`. `emit` is asked for those that are not kept. */
  of(sources: readonly string[], editsFor: EditsFor, emit: (stale: string[]) => EmitOutput): EmitOutput {
    const holds = (source: string): boolean => this.#bySource.get(source)?.edits === editsFor(source);
    const kept = new Map(sources.filter(holds).map((source) => [source, this.#bySource.get(source)!]));
    const stale = sources.filter((source) => !kept.has(source));
    const output = stale.length ? emit(stale) : NOTHING;
    const outputFiles = new Map([...[...kept.values()].flatMap(({ files }) => files), ...output.outputFiles]);

    const sound = !output.emitSkipped && !output.diagnostics.length;
    for (const [path, file] of sound ? output.outputFiles : []) {
      const source = file.sourceFileName!;
      // Data is not analysed, and so gives no sign of a change.
      if (!source.endsWith(".json") && !kept.has(source)) kept.set(source, { edits: editsFor(source), files: [] });
      kept.get(source)?.files.push([path, file]);
    }
    this.#bySource = kept;
    return { ...output, outputFiles };
  }
}

/** A `using` declaration. A comment may stand anywhere in one. */
const USING = /\busing\s*(\/\*|\s[^\s=:/]+\s*([=:/]|of\b))/;

/**
 * A global error says that some syntax needs a type which the default libraries lack, and to ask for those errors checks
 * every file. With the libraries of ES2020, only `using` can have one.
 */
function mayLackGlobals(program: NativeProgram, files: readonly string[]): boolean {
  const names = program.getSourceFileNames();
  const has = (library: string): boolean => names.some((name) => name.endsWith(`/lib.${library}.d.ts`));
  const disposes = (file: string): boolean => USING.test(program.getSourceFile(file)!.text);
  return !has("es2020") || (files.some(disposes) && !has("esnext.disposable"));
}

/** Remembers the sources that have no errors. One that has any is checked each time, since errors point into other files. */
export class KeptChecks {
  #clean = new Map<string, readonly Edit[]>();

  /** `others` are the files of the program that are not analysed, and that can import a source. */
  of(
    program: NativeProgram,
    sources: readonly string[],
    others: readonly string[],
    editsFor: EditsFor,
  ): NativeDiagnostic[] {
    const stale = sources.filter((source) => this.#clean.get(source) !== editsFor(source));
    // A check of the whole program runs on all cores.
    const some = stale.length * 2 < sources.length ? [...stale, ...others] : undefined;
    const found = some?.length === 0 ? [] : [...program.getSemanticDiagnostics(some)];
    if (!some || mayLackGlobals(program, stale)) found.push(...program.getGlobalDiagnostics());
    const faulty = new Set(found.map(({ fileName }) => fileName));
    const clean = sources.filter((source) => !faulty.delete(source));
    const elsewhere = [...faulty].some((file) => file === undefined || !others.includes(file));
    this.#clean = new Map(elsewhere ? [] : clean.map((source) => [source, editsFor(source)]));
    return found;
  }
}
