// What must change in a file, as plain data. Analysis says what; emit decides the code.
import type { Borrowing } from "../../../runtime/core/format-1";
import type { InjectableFact, LookupShape, RequestOptions, Shape, Unmet } from "../facts";

/** The text of one syntax node, without the comments before it. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface CallSpan extends Span {
  /** It is the first thing in a statement that may follow another without a semicolon. */
  readonly leads: boolean;
}

/** What compiled code tells the runtime about an injectable: its `Declaration`. */
export interface Declared extends Pick<InjectableFact, "generic" | "wraps" | "alias" | "resource"> {
  readonly form: "class" | "factory" | "value";
  readonly name: string;
  readonly module: string;
  readonly types: readonly string[];
  readonly slot?: number;
  readonly needs: readonly (Shape | undefined)[];
  readonly async?: boolean;
  readonly callable?: boolean;
  readonly inert?: boolean;
  /** Of a factory: whether its result belongs to something else. */
  readonly borrows?: Borrowing;
  /** Its options say `singleton: true` and nothing else, so compiled code need not keep them. */
  readonly onlySingleton?: boolean;
  /** It may be built more than once, so a fast way to build it is worth its code. */
  readonly repeated?: boolean;
  /** The requests of its own code, which may be made as late as its disposal. */
  readonly later?: readonly Shape[];
}

/** A class that `construct` or `invoke` may build though it is not registered. */
export interface Buildable {
  readonly declared: Declared;
  readonly file: string;
  /** Its name in its own file, and the name under which that file exports it. */
  readonly local: string;
  readonly exported: string;
}

/** The options of a declaration: its argument, its preset, or both. */
export interface GivenOptions {
  readonly own?: Span;
  readonly preset?: Span;
  /** It may hold `init`. */
  readonly init: boolean;
  /** It may hold `when`. */
  readonly conditional: boolean;
  /** It may hold `scoped`. */
  readonly scoped: boolean;
}

/** The type that a request or a listing looks for. */
export type Matching = Pick<LookupShape, "id" | "all" | "wildcard">;

export type Rewrite =
  /** `keep` is a class argument: it is still evaluated, so that its module is still imported. */
  | {
      readonly kind: "request";
      readonly call: CallSpan;
      readonly shape: Shape;
      readonly async: boolean;
      readonly keep?: Span;
      /** It may run before the top of its file. */
      readonly early?: boolean;
      /** It is made once, when its module is evaluated. */
      readonly once?: boolean;
    }
  | {
      readonly kind: "dynamicRequest";
      readonly call: CallSpan;
      readonly known: RequestOptions & { readonly id?: string };
      /** Present where the runtime could not put the request together from `known`. */
      readonly shape?: Shape;
      readonly many: boolean;
      readonly async: boolean;
      readonly args: readonly Span[];
    }
  /** A request whose first argument may be any class. */
  | {
      readonly kind: "classRequest";
      readonly call: CallSpan;
      readonly many: boolean;
      readonly async: boolean;
      readonly args: readonly Span[];
    }
  /** `construct` of a class that only the run knows. */
  | { readonly kind: "classConstruct"; readonly call: CallSpan; readonly target: Span }
  | { readonly kind: "typeKey"; readonly call: CallSpan; readonly id: string; readonly was?: string }
  | ({
      readonly kind: "listInjectables";
      readonly call: CallSpan;
      readonly was?: string;
      readonly args: readonly Span[];
    } & Matching)
  /** Tells the runtime which of the file's type arguments a generic injectable must not be closed with. */
  | { readonly kind: "unmet"; readonly unmet: readonly Unmet[] }
  /** Puts `data` ahead of the arguments. The callee stays, unless `runtime` names the function of `typewire/v1` to call. */
  | {
      readonly kind: "prepend";
      readonly call: CallSpan;
      readonly callee: Span | { readonly runtime: "scopedValue" };
      readonly data: object;
      readonly args: readonly Span[];
    }
  /** `call` is the marker's call, or a decorated class expression, which is then also the `target`. */
  | {
      readonly kind: "declare";
      readonly call: CallSpan;
      readonly declared: Declared;
      /** An alias has none. */
      readonly target?: Span;
      /** The name that an anonymous class expression would have taken from its variable. */
      readonly name?: string;
      readonly options?: GivenOptions;
    }
  | {
      readonly kind: "declareAfter";
      readonly statement: Span;
      readonly declared: Declared;
      /** Absent for `export default class {}`, which gets a name at `nameAt`. */
      readonly name?: string;
      readonly nameAt: number;
      readonly options?: GivenOptions;
    }
  | {
      readonly kind: "construct" | "invoke";
      readonly call: CallSpan;
      readonly declared: Declared;
      readonly buildable: readonly Buildable[];
      readonly target: Span;
    }
  | {
      readonly kind: "load";
      readonly call: CallSpan;
      /** The statement of the file that holds the call. */
      readonly statement: Span;
      readonly modules: readonly { readonly file: string; readonly module: string }[];
      readonly options?: Span;
    }
  /** Gives a parameter a request as its default. `bare` is the `x` of `x => ...`. */
  | {
      readonly kind: "autowire";
      readonly parameter: Span;
      readonly shape: Shape;
      readonly question?: Span;
      readonly bare: boolean;
      readonly early?: boolean;
    }
  /** Replaces a call by its argument, or by nothing. */
  | { readonly kind: "unwrap"; readonly call: CallSpan; readonly argument?: Span }
  | Removal;

export interface Removal {
  readonly kind: "remove";
  readonly what: "decorator" | "statement" | "import";
  readonly at: Span;
  /** Without it, `*items() {}` or `[key]() {}` would continue a field before it that has no semicolon. */
  readonly separates?: boolean;
}

/** What emit must know of a file besides its rewrites. */
export interface FileOutline {
  readonly file: string;
  readonly module: string;
  readonly text: string;
  /** The name under which typewire is installed for it. The default is `typewire`. */
  readonly runtime?: string;
  /** It is certain to be emitted as CommonJS. */
  readonly commonJs: boolean;
  /** The first statement that is no directive. */
  readonly first: Span | undefined;
  readonly lastImport: Span | undefined;
  /** How many top-level declarations have a slot. */
  readonly slots: number;
}
