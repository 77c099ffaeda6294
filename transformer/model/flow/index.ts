// The flow summary of a file: what its top level and each of its functions call, request, read and write. It is read from
// syntax alone and names nothing of another file but its path and its exports, so no edit elsewhere can make it stale.
import type { Location } from "../problems";
import type { Doubts } from "./doubts";

/** An index into `FileFlow.values`. */
export type ValueRef = number;

/** What an expression stands for, as far as its own file shows. */
export type Value =
  | { readonly kind: "unknown" }
  /** A literal, or an instance of a type that is written as an array or a keyword. */
  | { readonly kind: "data" }
  | { readonly kind: "global"; readonly name: string }
  /** A name of the file's top level. */
  | { readonly kind: "variable"; readonly name: string }
  /** All the exports of a module. `file` is absent if the program has no such file. */
  | { readonly kind: "module"; readonly specifier: string; readonly file?: string }
  /** A function or a class of this file, by its index in `FileFlow.functions`. */
  | { readonly kind: "function"; readonly index: number }
  /** A function or a class of any module, by its id. Only manifests have it. */
  | { readonly kind: "external"; readonly id: string }
  | { readonly kind: "parameter"; readonly function: number; readonly index: number }
  /** An instance of the class at `index` or of a subclass. In a `static` member, that class or a subclass. */
  | { readonly kind: "this"; readonly index: number; readonly static?: boolean }
  /** `of`, or where nothing is known of that, an instance of the type that has this name. */
  | { readonly kind: "typed"; readonly type: string; readonly of: ValueRef }
  /** With no `name`, the member is computed. */
  | { readonly kind: "member"; readonly of: ValueRef; readonly name?: string }
  /** What calling `of` gives, or what `new` does. */
  | { readonly kind: "result" | "instance"; readonly of: ValueRef }
  /** An array with these elements, or for `either` one of these values. Those that are data are left out. */
  | { readonly kind: "array" | "either"; readonly items: readonly ValueRef[] }
  | { readonly kind: "object"; readonly members: Members; readonly spreads?: readonly ValueRef[] };

export type Members = readonly (readonly [name: string, value: ValueRef])[];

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

export interface CallAction {
  readonly kind: "call";
  readonly callee: ValueRef;
  readonly args: readonly ValueRef[];
  /** It is a `new`, or the construction of a base class. */
  readonly builds?: boolean;
  /** It may pass more arguments than `args` has. */
  readonly spreads?: boolean;
  /** The caller awaits or returns the result. */
  readonly waits?: boolean;
}

/** A request, a declaration or a load, by its index among the file's facts of that kind. */
export interface MarkerAction {
  readonly kind: "request" | "declare" | "load";
  readonly index: number;
}

export type Action =
  | ImportAction
  | CallAction
  | MarkerAction
  /** Evaluates a module in the middle of other code, as `require` and `import()` do. */
  | { readonly kind: "evaluate"; readonly module: ValueRef }
  /** May run the functions that a decorator has made, such as an initializer or a wrapper. */
  | { readonly kind: "decorated"; readonly decorator: ValueRef }
  /** Gives a class or a variable of the top level its value. */
  | { readonly kind: "define"; readonly name: string }
  /** Reads or assigns a variable or a member. A `base` is extended. */
  | { readonly kind: "read" | "write"; readonly value: ValueRef; readonly base?: boolean };

export type Step = Action & { readonly doubts: Doubts };

export type TopLevelStep = Step & { readonly at: Location };

/** A function, or the construction of a class. */
export interface FunctionFlow {
  /** As `RequestFact.body` names it. */
  readonly id: string;
  /** For messages. */
  readonly name?: string;
  /** In the order in which they run. */
  readonly steps: readonly Step[];
  /** Its name as a member of a class, an object or a namespace. */
  readonly member?: string;
  readonly accessor?: "get" | "set";
  /** The name of the class of which it is a member. */
  readonly owner?: string;
  /** The index of the function that it is written in. A member of a class is written in that class. */
  readonly outer?: number;
  readonly async?: boolean;
  /** It has a decorator, which may run it in a scope or catch what it throws. */
  readonly decorated?: boolean;
  readonly returns?: ValueRef;
  readonly class?: ClassFlow;
}

export interface ClassFlow {
  /** The names of the types that it extends and implements. */
  readonly heritage: readonly string[];
  readonly base?: ValueRef;
  readonly members: Members;
  readonly statics: Members;
}

export interface Variable {
  readonly name: string;
  readonly value: ValueRef;
  /** Reading it too early throws, or gives `undefined`. An import and a function have their value from the start. */
  readonly early?: "throws" | "undefined";
}

/** A function or a class may be used as a value here, so code that does not name it may come to run it. */
export interface Escape {
  readonly value: ValueRef;
  /** The function that takes it, if the result of that call is dropped. */
  readonly to?: ValueRef;
  /** The object that is given it, by an assignment or through a method. */
  readonly into?: ValueRef;
  /** The index of the function in which this happens. */
  readonly within?: number;
}

/** The arguments of a declaration. */
export interface DeclarationFlow {
  readonly target?: ValueRef;
  readonly options?: ValueRef;
  /** It declares a ready value, and makes that with a call. */
  readonly computes?: boolean;
}

export interface FileFlow {
  /** In the order in which they end. */
  readonly top: readonly TopLevelStep[];
  readonly functions: readonly FunctionFlow[];
  readonly values: readonly Value[];
  readonly variables: readonly Variable[];
  readonly exports: Members;
  /** The files of `export *`. */
  readonly stars: readonly string[];
  /** The value of `export =`. */
  readonly assigned?: ValueRef;
  readonly escapes: readonly Escape[];
  /** The names of the properties that it gives a value which may be a function written elsewhere. */
  readonly slots: readonly string[];
  /** By index into the file's injectables. */
  readonly declarations: readonly DeclarationFlow[];
  /** It is certain to be emitted as CommonJS, where an import is evaluated at its place. */
  readonly commonJs?: boolean;
  /** Its top level awaits. */
  readonly awaits?: boolean;
  /** Its top level does more than declare and load. */
  readonly works?: boolean;
}

export function topOf({ flow }: { readonly flow?: FileFlow }): readonly TopLevelStep[] {
  return flow?.top ?? [];
}

export function hasExports({ flow }: { readonly flow?: FileFlow }): boolean {
  return flow !== undefined && (flow.stars.length + flow.exports.length > 0 || flow.assigned !== undefined);
}
