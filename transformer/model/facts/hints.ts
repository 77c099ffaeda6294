// What only the graph's warnings need to know of a file. None of it goes into a manifest, and none holds a position.
import { builtinModules } from "node:module";

export interface RequestHint {
  /** Its qualifier is one of these, and its other options are known. */
  readonly qualifiers?: readonly string[];
  /** Only guard clauses stand before it: all of them `throw`, or some `return`. */
  readonly after?: "throw" | "return";
  /** A `catch` of its own function gets what it throws. */
  readonly caught?: boolean;
  /** The aliases under which it asks for an array of primitives, nearest first. */
  readonly alias?: readonly string[];
  /** The name of the parameter, if that has a default. */
  readonly parameter?: string;
}

export interface InjectableHint {
  /** What its type allows in place of a value. */
  readonly absent?: readonly ("undefined" | "null")[];
  /** The aliases under which it provides an array of primitives, nearest first. */
  readonly aliases?: readonly string[];
  /** By parameter. */
  readonly needs?: Readonly<Record<number, RequestHint>>;
  /** The platform's classes that it extends, with no type arguments. */
  readonly platformBases?: readonly string[];
  /** It is declared in the `run` of a new container. */
  readonly inChild?: boolean;
}

export interface Hints {
  /** By index into the file's requests. */
  readonly requests?: Readonly<Record<number, RequestHint>>;
  /** By index into the file's injectables. */
  readonly injectables?: Readonly<Record<number, InjectableHint>>;
  /** It exports nothing, and does more than declare. */
  readonly script?: boolean;
  /** It may make a container with `ownSingletons`. */
  readonly ownsSingletons?: boolean;
}

/** Any number of lists in a program have such a type, and its id does not tell them apart. */
export function isPrimitiveArray(id: string): boolean {
  return /^(Readonly)?Array<(string|number|boolean|bigint)>$/.test(id);
}

const BUILT_IN = new Set(builtinModules);

/** Whether an id names a global type, or one of Node's own modules. */
export function isPlatformId(id: string): boolean {
  const [, module, name] = /^(?:([^#<]*)#)?([^<]*)/.exec(id)!;
  return module === undefined ? /^[A-Z]/.test(name) : BUILT_IN.has(module);
}
