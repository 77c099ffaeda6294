// What analysis finds in a project, as plain data. The graph check and emit read these and never ask the compiler.
import type { FileCode } from "../code";
import type { Hints } from "./hints";
import type { InjectableFact, RequestFact, SupplyFact, Unmet } from "./injection";
import type { Location } from "../problems";

export type * from "./injection";

/** A call of `loadInjectionContainer`. */
export interface LoadFact {
  readonly at: Location;
  /** The files that it loads, sorted. The caller's own file can be one. */
  readonly files: readonly string[];
  /** `null` if it is known only at run time. */
  readonly defaultNamespace?: string | null;
  /** It is in a function or under a condition. Its files are imported, but register only if and when it runs. */
  readonly conditional?: boolean;
  /** A condition in its own function, or at its own top level, decides whether it runs. */
  readonly branched?: boolean;
  /** It has `only: "needed"`. */
  readonly onlyNeeded?: boolean;
  /** The files under its path that it does not take, since they declare nothing at their top level. */
  readonly passedOver?: readonly string[];
}

export interface FileFacts {
  /** The absolute path, with forward slashes. */
  readonly file: string;
  /** The module as it appears in type ids. */
  readonly module: string;
  /** A test or a mock, by its path within its package and, where that leaves doubt, by its code. */
  readonly test: boolean;
  /**
   * The files that evaluating this one evaluates, in order, installed packages' declaration files included. An import
   * is not `certain` if it is dynamic, or if hosts differ on whether they erase it.
   */
  readonly imports: readonly { readonly file: string; readonly certain: boolean }[];
  /** It imports by a path or a pattern that only the run or a bundler resolves. */
  readonly importsUnknown?: boolean;
  readonly injectables: readonly InjectableFact[];
  readonly requests: readonly RequestFact[];
  readonly supplies: readonly SupplyFact[];
  readonly loads: readonly LoadFact[];
  /** The type arguments that its generic injectables, or those that it asks for, cannot be closed with. */
  readonly unmet?: readonly Unmet[];
  /** It calls `startContainer`. */
  readonly starts: boolean;
  /** It calls `createContainer`. */
  readonly opensContainers?: boolean;
  readonly hints?: Hints;
  readonly code?: FileCode;
}

export interface ProjectFacts {
  /** The folder of the tsconfig file. Messages give paths from here. */
  readonly directory: string;
  /** The project's own source files, sorted. */
  readonly files: readonly FileFacts[];
  /**
   * The modules of the typewire packages that the project uses, from their manifests. `file` is the declaration file
   * that the project's `imports` name, and every location in it is that file's start.
   */
  readonly libraries: readonly FileFacts[];
  /** Whether an argument of one `Passed.type` can fill a parameter of another. True where that is not known. Slow. */
  readonly fits?: (passed: string, given: string) => boolean;
  /** The project's classes that have the shape of a type but are not filed under it. Slow: only for a message. */
  readonly lookalikes: (id: string) => readonly InjectableFact[];
  /** The project's concrete top-level classes that would be filed under a type, registered or not. Slow too. */
  readonly implementers: (
    id: string,
  ) => readonly { readonly id: string; readonly name: string; readonly at: Location }[];
}
