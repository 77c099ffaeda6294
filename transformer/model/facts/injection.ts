// The facts of one injectable, request or supply. index.ts gathers them by file.
import type { InjectableOptions, InjectOptions } from "../../../runtime/api/types";
import type { Location } from "../problems";

/** The options of a request, with those that only compiled code sets. */
export interface RequestOptions extends InjectOptions {
  /** Another id of the same type, by the aliases that it was written with. It matches too. */
  readonly was?: string;
  /** The list keeps a value that is `undefined`. */
  readonly holes?: boolean;
}

/** A request for one injectable, or for all. */
export interface LookupShape {
  readonly kind: "request" | "list";
  /** Absent when the qualifier alone decides. */
  readonly id?: string;
  readonly options: RequestOptions;
  /** `id` is an intersection. It matches what is filed under each of these. */
  readonly all?: readonly string[];
  /** A list also matches all that is filed under a type which fits this template. */
  readonly wildcard?: string;
}

/** A value that the caller of a `Provider` passes, or that a `Given` parameter takes. */
export interface Passed {
  /** Its type's id, or an outline of a type that has none. */
  readonly type: string;
  readonly optional?: boolean;
  /** It stands for any number of arguments. */
  readonly rest?: boolean;
}

/** A request, in the form that the runtime builds it. docs/formats.md has the call of `typewire/v1` for each kind. */
export type Shape =
  | LookupShape
  /** `first` if an injectable provides it, else `second`. Resolvers are asked for `first` only if it is `resolvable`. */
  | {
      readonly kind: "either";
      readonly first: Shape;
      readonly second: Shape;
      readonly resolvable?: boolean;
    }
  /** Gives `undefined` when nothing matches. */
  | { readonly kind: "ifProvided"; readonly inner: Shape }
  /** `provider` looks up at each later call. `providers` gives one for each match of a list. */
  | {
      readonly kind: "provider" | "providers";
      readonly inner: Shape;
      readonly passes?: readonly Passed[];
      /** It gives a promise of `inner`. With no `passes`, the `first` of a `provider`'s `either` is the promise itself. */
      readonly async?: boolean;
    }
  /** A map of those matches of a `list`, or of `providers`, that have a qualifier. */
  | { readonly kind: "keyed"; readonly inner: Shape }
  /** An object with a request for each member. */
  | { readonly kind: "members"; readonly members: readonly { readonly name: string; readonly shape: Shape }[] }
  /** The caller's argument at `index`, for the parameter `name`. */
  | ({ readonly kind: "given"; readonly index: number; readonly name: string } & Passed)
  /** The `TypeKey` of `id`. It looks nothing up. */
  | { readonly kind: "typeKey"; readonly id: string }
  /** The instance that a wrapper wraps: each match of `id` that passes `options`. */
  | { readonly kind: "wrapped"; readonly id: string; readonly options: InjectOptions }
  /**
   * A request in the body of a generic class or factory. Matching the template `owner` with the types of the injectable
   * under construction gives the type arguments that close `inner`.
   */
  | { readonly kind: "open"; readonly owner: string; readonly inner: Shape };

/** What a constraint requires at the least, for the projects that use the package. `{}` requires nothing. */
export interface Outline {
  /** A keyword type. With `value`, a literal of it. */
  readonly is?: string;
  readonly value?: string;
  readonly some?: readonly Outline[];
  readonly every?: readonly Outline[];
  readonly members?: readonly (Outline & { readonly name: string; readonly optional?: boolean })[];
}

/** What makes an injectable generic. Its types and needs are then templates, in which `#n` is parameter n. */
export interface Generic {
  readonly parameters: readonly {
    readonly name: string;
    /** A template. It stands for the argument where a request's type does not give one. */
    readonly default?: string;
    /** Names its constraint. An argument meets it unless an `Unmet` says otherwise. */
    readonly bound?: string;
    readonly outline?: Outline;
  }[];
}

/** The types that the checker found not to meet a constraint. */
export interface Unmet {
  readonly bound: string;
  readonly types: readonly string[];
}

/** Another container's decorator on a parameter, such as tsyringe's `@inject(TOKEN)`. */
export interface ForeignToken {
  readonly library: string;
  readonly decorator: string;
  /** The token, if it is a string. */
  readonly text?: string;
  /** The token's type id, if it is a class. */
  readonly id?: string;
}

/** A wired parameter. */
export interface ParameterRequest {
  readonly shape: Shape;
  readonly at: Location;
  readonly token?: ForeignToken;
}

/** The options that the compiler could read. */
export type KnownOptions = Pick<
  InjectableOptions,
  "qualifier" | "namespace" | "group" | "primary" | "singleton" | "scoped" | "fallback" | "order"
>;

export interface InjectableFact {
  /** Tells it from the other nodes of the binding graph. */
  readonly tag: "injectable";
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
  readonly needs: readonly (ParameterRequest | undefined)[];
  /** The code that runs when it is built, as `RequestFact.body` names it: the factory, or the class and its bases. */
  readonly bodies: readonly string[];
  readonly generic?: Generic;
  /** It is a wrapper of this type. One of its needs is of the kind `wrapped`. */
  readonly wraps?: string;
  /** It is no injectable of its own: it files each that provides this type under `types` too, with `options`. */
  readonly alias?: string;
  /** The factory is a generator, whose rest runs at disposal. */
  readonly resource?: boolean;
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
