// What analysis finds in a project, as plain data. The graph check and emit read these and never ask the compiler.
import type { InjectableOptions, InjectOptions } from "../../runtime/api/types";
import type { Location } from "./problems";

/** A request, in the form that the runtime builds it: each kind is the call of that name in `typewire/v1`. */
export type Shape =
  /** `id` is absent when the qualifier alone decides. */
  | { readonly kind: "request" | "list"; readonly id?: string; readonly options: InjectOptions }
  /** `first` if an injectable provides it, else `second`. */
  | { readonly kind: "either"; readonly first: Shape; readonly second: Shape }
  /** `ifProvided` gives `undefined` when nothing matches; `provider` looks up at each later call. */
  | { readonly kind: "ifProvided" | "provider"; readonly inner: Shape };

/** A wired parameter. */
export interface Need {
  readonly shape: Shape;
  readonly at: Location;
}

/** The options that the compiler could read. */
export type KnownOptions = Pick<
  InjectableOptions,
  "qualifier" | "namespace" | "group" | "primary" | "singleton" | "scoped" | "fallback" | "order"
>;

export interface InjectableFact {
  readonly form: "class" | "factory" | "value";
  readonly name: string;
  readonly at: Location;
  /** Its own type id, then those of its bases. */
  readonly types: readonly string[];
  readonly options: KnownOptions;
  /** The options whose values only the run knows. `when` is always among them if it may be present. */
  readonly unknown: readonly (keyof KnownOptions | "when")[];
  /**
   * `module`: registered once whenever its module is evaluated. `branch`: at top level, but under a condition or in a
   * loop. `function`: when, how often and in which container is not known.
   */
  readonly placement: "module" | "branch" | "function";
  readonly async: boolean;
  /** One per parameter; `undefined` where the parameter is left to its default. */
  readonly needs: readonly (Need | undefined)[];
  /** The code that runs when it is built, as `RequestFact.body` names it: the factory, or the class and its bases. */
  readonly bodies: readonly string[];
}

/** An `inject` call or one of its kin, an autowired parameter, or a parameter wired by `construct` or `invoke`. */
export interface RequestFact {
  readonly shape: Shape;
  readonly at: Location;
  /** Made through `injectAsync` or `injectMultipleAsync`. */
  readonly async: boolean;
  /** The function, class or method that holds it, for messages. Absent at top level. */
  readonly asker?: string;
  /** The class whose construction makes it, or the function whose call does. Absent at top level. */
  readonly body?: string;
  /** Each run of `body`, or of the module, makes it: it is under no condition and after no early exit. */
  readonly always: boolean;
  /** It is the default of this parameter of `body`, and so is made only if the argument is `undefined`. */
  readonly parameter?: number;
  /** Some of its options are known only at run time. */
  readonly dynamic?: boolean;
  /** `construct` or `invoke` builds the class itself if nothing provides it. */
  readonly buildable?: boolean;
  /** It is a parameter of the class of this id, which is built only if an earlier `buildable` request finds nothing. */
  readonly standIn?: string;
}

/** Something that may answer a request, though it is no injectable. */
export interface SupplyFact {
  /** `scoped` is `scopedValue`, or a request scope of `typewire/http`; `test` is a call of `typewire/testing`. */
  readonly kind: "scoped" | "expected" | "test" | "resolver";
  readonly at: Location;
  /** Empty for a resolver, which may answer anything, and where a qualifier alone decides. */
  readonly types: readonly string[];
  /** Absent if they are known only at run time. */
  readonly options?: Pick<InjectOptions, "qualifier" | "namespace" | "group">;
  /** An override with no type argument. */
  readonly inferred?: boolean;
}

/** A call of `loadInjectionContainer`. */
export interface LoadFact {
  readonly at: Location;
  /** The files that it loads, sorted. The caller's own file can be one. */
  readonly files: readonly string[];
  /** `null` if it is known only at run time. */
  readonly defaultNamespace?: string | null;
  /** It is in a function or under a condition, so it may come late or never. Its files are imported all the same. */
  readonly conditional?: boolean;
}

export interface FileFacts {
  /** The absolute path, with forward slashes. */
  readonly file: string;
  /** The module as it appears in type ids. */
  readonly module: string;
  /** A test or a mock, by its path within its package. */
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
  /** It calls `startContainer`. */
  readonly starts: boolean;
  /** It calls `createContainer`. */
  readonly opensContainers?: boolean;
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
  /** The project's classes that have the shape of a type but are not filed under it. Slow: only for a message. */
  readonly lookalikes: (id: string) => readonly InjectableFact[];
  /** The project's concrete top-level classes that would be filed under a type, registered or not. Slow too. */
  readonly implementers: (
    id: string,
  ) => readonly { readonly id: string; readonly name: string; readonly at: Location }[];
}
