// The result of analysing one file. It is plain data, so it can outlive the program that it was read from.
import type { FileFacts } from "./facts";
import type { Location, Problem } from "./problems";
import type { CallSpan, FileOutline, Rewrite, Span } from "./changes/rewrites";

/** A call of `loadInjectionContainer`, before the files that it loads are known. */
export interface LoadCall {
  readonly at: Location;
  readonly call: CallSpan;
  readonly statement: Span;
  /** Absolute. */
  readonly path: string;
  readonly options?: Span;
  readonly defaultNamespace?: string | null;
  readonly branched: boolean;
  readonly onlyNeeded: boolean;
  readonly conditional: boolean;
}

/** A marked parameter that its own function does not wire. A declaration elsewhere still may. */
export interface UnwiredMark {
  /** The function, as `FileAnalysis.wired` names it. */
  readonly owner: string;
  readonly name: string;
  readonly at: Location;
}

export interface FileSummary {
  readonly outline: FileOutline;
  /** Those of its top level. */
  readonly statements: readonly Span[];
  /** They have no loads yet. */
  readonly facts: FileFacts;
  readonly rewrites: readonly Rewrite[];
  readonly problems: readonly Problem[];
  readonly loads: readonly LoadCall[];
  readonly unwired: readonly UnwiredMark[];
  /** The functions and constructors whose parameters this file wires. */
  readonly wired: readonly string[];
  /** The paths of the files whose function bodies it depends on. */
  readonly bodiesRead: readonly string[];
  /** It depends on files that this one does not import. */
  readonly volatile: boolean;
}
