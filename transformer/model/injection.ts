// The facts of one injectable, request or supply. facts.ts gathers them by file.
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
