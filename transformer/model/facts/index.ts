// What analysis finds in a project, as plain data. The graph check and emit read these and never ask the compiler.
import type { FileFlow } from "../flow";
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
  /** For each import of a path or a pattern that only the run or a bundler resolves, how it starts. That may be empty. */
  readonly computedImports?: readonly string[];
  /** The paths of the files that it starts in another thread or process. */
  readonly workers?: readonly string[];
  /** The ids that it passes to `listInjectables`; `null` for any. */
  readonly lists?: readonly (string | null)[];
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
  readonly flow?: FileFlow;
}

/** A module that does nothing but import. */
export function passage(file: string, module: string, imports: FileFacts["imports"]): FileFacts {
  return { file, module, test: false, imports, injectables: [], requests: [], supplies: [], loads: [], starts: false };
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
}

/** The questions about types that arise only when files are linked. Each may need the checker, so each is slow. */
export interface TypeQuestions {
  /** Whether an argument of one `Passed.type` can fill a parameter of another. True where that is not known. */
  fits(passed: string, given: string): boolean;
  /** The project's classes that have the shape of a type but are not filed under it. Only a message asks. */
  lookalikes(id: string): readonly InjectableFact[];
  /** The project's concrete top-level classes that would be filed under a type, registered or not. */
  implementers(id: string): readonly { readonly id: string; readonly name: string; readonly at: Location }[];
}
