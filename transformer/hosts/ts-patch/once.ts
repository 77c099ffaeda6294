// ts-patch can run the plugin more than once on a program: for each entry that names it, and again when another
// program transformer has made a new program. Edits fit the original tree only, so they are applied once.
import type ts from "typescript";

type Transformer = ts.TransformerFactory<ts.SourceFile>;

/** The marks are on the compiler's objects, where a second copy of this module sees them too. */
const WIRED = Symbol.for("typewire.wired");

export const unchanged: Transformer = () => (file) => file;

/** The program applies the edits by itself whenever it emits. */
export const isWired = (program: ts.Program): boolean => WIRED in program;

export const markWired = (program: ts.Program): ts.Program => Object.assign(program, { [WIRED]: true });

/** All transformers of one emit share a context, so only the first of ours to get it does the work. */
export function once(transformer: Transformer): Transformer {
  return (context) => {
    if (WIRED in context) return unchanged(context);
    return transformer(Object.assign(context, { [WIRED]: true }));
  };
}
