// What the code of a file does when it runs, as far as the order of evaluation goes. It is read from syntax alone, and
// names nothing of another file but its path and its exports, so no edit elsewhere can make it stale.
import type { Location } from "../problems";

/** It may run. The compiler allows for that where it can, and reports nothing where it cannot. */
export const GUESSED = 0;
/** It runs, unless a condition says otherwise. */
export const POSSIBLE = 1;
export const CERTAIN = 2;
export type Likelihood = typeof GUESSED | typeof POSSIBLE | typeof CERTAIN;

/** `a.b.c`, where `a` is a name of the file's top level. */
export type NamePath = readonly string[];

/** Stands for the name in `receiver[name]()`. */
export const ANY_METHOD = "[]";

/** A routine of the same file by its index, or whatever a path names. */
export type Callee = number | NamePath;

export interface ImportAction {
  readonly kind: "import";
  /** Absent if the program has no such file. */
  readonly file?: string;
  readonly specifier: string;
  /** Only decorator metadata keeps it, which some hosts write and others do not. */
  readonly doubtful?: boolean;
  /** It binds no name. */
  readonly effect: boolean;
}

export type Action =
  | ImportAction
  /** `index` is into the file's facts of that kind. */
  | { readonly kind: "request" | "declare" | "load"; readonly index: number }
  /** Evaluates a module in the middle of other code. */
  | { readonly kind: "require"; readonly file: string }
  /** Gives a top-level class or variable its value. */
  | { readonly kind: "define"; readonly name: string }
  /** A call or a `new`. A `callback` is run by another function, which may open a scope or a container for it. */
  | { readonly kind: "call"; readonly callee: Callee; readonly callback?: boolean }
  /** With no `callee`, the argument is a value that has no name. */
  | { readonly kind: "pass"; readonly callee?: Callee; readonly to: Callee; readonly position: number }
  /** Calls a value that has no name, or `builds` one. With `from`, it is what a call of that path has returned. */
  | { readonly kind: "unknown"; readonly builds?: boolean; readonly from?: NamePath }
  /** A `base` is extended. */
  | { readonly kind: "read"; readonly path: NamePath; readonly base?: boolean }
  /** Calls a method, or reads what may be a getter. `type` is the name of the receiver's type, where the source says. */
  | { readonly kind: "method" | "getter"; readonly name: string; readonly type?: string }
  /** Runs a function or builds a class of any module. Only manifests have it. */
  | { readonly kind: "run"; readonly body: string }
  /** Of `process.env`. With no name, any variable. */
  | { readonly kind: "setsEnv" | "readsEnv"; readonly name?: string };

export type Step = Action & {
  readonly likelihood: Likelihood;
  /** It stands under no condition in an async function. So it runs, but perhaps later, and what it throws may be caught. */
  readonly unguarded?: boolean;
  /** Only a step of the top level has a place. */
  readonly at?: Location;
};

/** A function, or the construction of a class. */
export interface Routine {
  /** As `RequestFact.body` names it. */
  readonly body: string;
  readonly name?: string;
  readonly steps: readonly Step[];
  /**
   * What it is to its class or object. An `option` is the `when` or the `init` of the injectables that `of` lists, and an
   * `instance` is what they give.
   */
  readonly role?: "method" | "getter" | "option" | "instance";
  readonly member?: string;
  readonly of?: readonly number[];
  /** The name of the class of which it is a member. */
  readonly owner?: string;
  /** The names of the types that a class extends and implements. */
  readonly heritage?: readonly string[];
  /** It has a decorator, which may run it in a scope or catch what it throws. */
  readonly decorated?: boolean;
  /** The positions of the parameters that it calls. */
  readonly calls?: readonly number[];
  /** The index of the routine that it gives back. */
  readonly returns?: number;
}

/** A name of another file. `*` is that whole module. */
export interface Imported {
  readonly from: string | undefined;
  readonly name: string;
}

export interface Defined {
  /** Reading it too early throws, or gives `undefined`. A function declaration has its value from the start. */
  readonly early?: "throws" | "undefined";
  readonly value?: Callee;
  /** The static members of a class, or the functions of an object literal. */
  readonly members?: Readonly<Record<string, number>>;
  /** The name of its type. */
  readonly type?: string;
  /** The name at the start of the call that gives its value. */
  readonly maker?: string;
}

/** A function or a class that is used as a value. A string is the name of a method. */
export interface Kept {
  readonly callee: Callee | string;
  /** The function, or the name of the method, that takes it and gives nothing back. */
  readonly by?: NamePath | string;
}

export interface FileCode {
  /** In the order in which they end. */
  readonly top: readonly Step[];
  readonly routines: readonly Routine[];
  /** These two have no prototype. An export is a name of `names`, or one of another file. */
  readonly names: Readonly<Record<string, Imported | Defined>>;
  readonly exports: Readonly<Record<string, Imported | string>>;
  readonly kept?: readonly Kept[];
  /** The names of the properties that it gives a value which may be a function written elsewhere. */
  readonly slots?: readonly string[];
  /** The files of `export *`. */
  readonly stars: readonly string[];
  /** For each import of a computed path, how that path starts. It is empty where it may be any. */
  readonly computed?: readonly string[];
  /** It has `export =`, so its default export is the whole module. */
  readonly assigns?: boolean;
  /** It is certain to be emitted as CommonJS, where an import is evaluated at its place. */
  readonly commonJs?: boolean;
  /** Its top level awaits. */
  readonly awaits?: boolean;
  /** Its top level does more than declare and load. */
  readonly works?: boolean;
  /** The ids that it passes to `listInjectables`; `null` for any. */
  readonly lists?: readonly (string | null)[];
}
