// What only the graph's warnings need to know of a file. None of it goes into a manifest, and none holds a position.

export interface RequestHint {
  /** Its qualifier is one of these, and its other options are known. */
  readonly qualifiers?: readonly string[];
  /** Only guard clauses stand before it: all of them `throw`, or some `return`. */
  readonly after?: "throw" | "return";
  /** A `catch` of its own function gets what it throws. */
  readonly caught?: boolean;
  /** The alias under which it asks for an array of primitives. */
  readonly alias?: string;
}

export interface InjectableHint {
  /** What its type allows in place of a value. */
  readonly absent?: readonly ("undefined" | "null")[];
  /** The aliases under which it provides an array of primitives, nearest first. */
  readonly aliases?: readonly string[];
  /** By parameter, the alias under which it asks for an array of primitives. */
  readonly needAliases?: Readonly<Record<number, string>>;
  /** The platform's classes that it extends, with no type arguments. */
  readonly platformBases?: readonly string[];
  /** Its `when` function, as `RequestFact.body` names it. */
  readonly condition?: { readonly body: string };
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
