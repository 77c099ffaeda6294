// TypeScript 7's API has no incremental emit, so a watcher keeps each file's JavaScript for as long as it holds.
import type { EmitOutput } from "../../compiler/native/api";
import type { Edit } from "../../model/edits";
import type { EditsFor } from "../engine";

interface Kept {
  readonly edits: readonly Edit[];
  readonly files: [path: string, file: { readonly text: string }][];
}

/**
 * A file's edits stay the same array only while its analysis is kept: while its text, the surface of all that it imports
 * and everything global are unchanged. Its JavaScript depends on no more. A file with no edits gives no such sign, and
 * is emitted each time.
 */
export class KeptOutputs {
  #bySource = new Map<string, Kept>();

  /** The outputs of all `sources`. `emit` is asked for those that are not kept. */
  of(sources: readonly string[], editsFor: EditsFor, emit: (stale: string[]) => EmitOutput): EmitOutput {
    const holds = (source: string): boolean => this.#bySource.get(source)?.edits === editsFor(source);
    const kept = new Map(sources.filter(holds).map((source) => [source, this.#bySource.get(source)!]));
    const output = emit(sources.filter((source) => !kept.has(source)));
    const outputFiles = new Map([...[...kept.values()].flatMap(({ files }) => files), ...output.outputFiles]);

    const sound = !output.emitSkipped && !output.diagnostics.length;
    for (const [path, file] of sound ? output.outputFiles : []) {
      const source = file.sourceFileName!;
      const edits = editsFor(source);
      if (edits.length && !kept.has(source)) kept.set(source, { edits, files: [] });
      kept.get(source)?.files.push([path, file]);
    }
    this.#bySource = kept;
    return { ...output, outputFiles };
  }
}
