declare const mark: unique symbol;
declare const keyed: unique symbol;

/** Carries a parameter's type and options to the compiler. It adds nothing at run time. */
interface Mark<_T, _Options> {
  readonly [mark]?: never;
}

export type Class<T> = abstract new (...args: never[]) => T;

/** The type of `Symbol[Name]`, or `never` where the program's `lib` lacks it. */
export type WellKnownSymbol<Name extends string> =
  SymbolConstructor extends Record<Name, infer Key extends symbol> ? Key : never;

/**
 * A type id as a value, for generic helpers.
 *
 * @example
 * const get = <T>(key: TypeKey<T>) => inject(key);
 * get(typeKey<Db>());
 */
export interface TypeKey<T> {
  readonly id: string;
  readonly [keyed]?: T;
}

/**
 * How an injectable is found and how long it lives.
 *
 * @example
 * injectableFactory(connect, { singleton: true, dispose: (db) => db.close() });
 */
export interface InjectableOptions<T = unknown> {
  /** A name that requests can ask for. */
  qualifier?: string;
  /** Wins a single request that several injectables match. */
  primary?: boolean;
  /** Seen only by requests that name this namespace. */
  namespace?: string;
  /** A label that requests can keep or exclude. */
  group?: string;
  /** One instance per container, in place of one per request. */
  singleton?: boolean;
  /** One instance per scope. */
  scoped?: boolean;
  /** Used only if no other injectable matches. */
  fallback?: boolean;
  /** The injectable exists only if this holds at its first lookup. */
  when?: () => boolean;
  /** Position in lists, lowest first. The default is 0; ties keep registration order. */
  order?: number;
  /** Free data, read through `listInjectables`. */
  meta?: Readonly<Record<string, unknown>>;
  /** Wraps each match of the type that it both provides and takes. The lowest `order` is innermost. */
  wraps?: boolean;
  /** Runs once after construction, before anyone gets the instance. An async one makes the injectable async. */
  init?: (instance: T) => unknown;
  /**
   * Runs when the instance's scope or container is disposed, in place of its own dispose method. `false` says that the
   * instance is borrowed, and is never disposed.
   */
  dispose?: ((instance: T) => unknown) | false;
}

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- the decorated class is not known yet, and `dispose: (db) => db.close()` must compile
export type DecoratorOptions = InjectableOptions<any>;

/**
 * What a request keeps, and how it is served.
 *
 * @example
 * injectMultiple<Plugin>({ excludeGroups: ["beta"], optional: true });
 */
export interface InjectOptions {
  /** Keeps the injectables with this qualifier. */
  qualifier?: string;
  /** Looks in this namespace and not in the default one. */
  namespace?: string;
  /** Keeps the injectables of exactly this group. */
  group?: string;
  /** Drops the injectables of these groups. */
  excludeGroups?: readonly string[];
  /** Gives a proxy that builds the instance at first use. */
  lazy?: boolean;
  /** Gives `undefined`, or an empty list, when nothing matches. */
  optional?: boolean;
}

/** The type of a method, so that an `Injectable<Db>` is also an `Injectable<unknown>`. */
type Hook<T> = { hook(instance: T): unknown }["hook"];

/**
 * A registration, not yet built.
 *
 * @example
 * listInjectables<Route>().find((route) => route.options.meta?.path === "/")?.get();
 */
export interface Injectable<T> {
  readonly name: string;
  readonly options: Readonly<
    Omit<InjectableOptions<T>, "dispose" | "init"> & { dispose?: Hook<T> | false; init?: Hook<T> }
  >;
  /** The instance, as a request for it would get it. */
  get(): T;
}

/**
 * Marks a parameter to be looked up when the caller leaves it out.
 *
 * @example
 * const report = autowired((year: number, db: Autowired<Db, { lazy: true }>) => db.query(year));
 */
export type Autowired<T, Options extends InjectOptions = Record<never, never>> =
  (T & Mark<T, Options>) | Extract<T, undefined | null>;

/**
 * `Autowired`, with the parameter's name as the qualifier.
 *
 * @example
 * const connect = autowired((databaseUrl: Named<string>) => new Pool(databaseUrl));
 */
export type Named<T> = (T & Mark<T, "named">) | Extract<T, undefined | null>;

/**
 * Marks a parameter that the caller of a `Provider` fills. The other parameters are wired.
 *
 * @example
 * class Upload { constructor(name: Given<string>, store: Store) {} }
 * const upload = inject<Provider<Upload, [name: string]>>()("notes.txt");
 */
export type Given<T> = (T & Mark<T, "given">) | Extract<T, undefined | null>;

/**
 * The matches of `T` that have a qualifier, by qualifier and in list order.
 *
 * @example
 * class Checkout { constructor(private taxes: Keyed<Tax>) {} }
 */
export interface Keyed<T> extends ReadonlyMap<string, T> {} // eslint-disable-line @typescript-eslint/no-empty-object-type -- the compiler knows it by its name

/**
 * Looks `T` up anew at each call, so a singleton can reach something scoped. Its arguments fill the `Given` parameters
 * of what it builds, in order.
 *
 * @example
 * class Audit { constructor(private user: Provider<User>) {} }
 */
export interface Provider<T, Args extends unknown[] = []> {
  (...args: Args): T;
}

/** True for a marked parameter type. `Autowired<any>` collapses to `any`, which does not count. */
type IsMarked<P> = 0 extends 1 & P ? false : typeof mark extends keyof NonNullable<P> ? true : false;

/** A parameter list whose trailing marked parameters may be left out. */
export type WiredOptional<A extends unknown[], Tail extends unknown[] = []> = A extends [...infer Head, infer Last]
  ? IsMarked<Last> extends true
    ? WiredOptional<Head, [Last, ...Tail]>
    : [...A, ...Partial<Tail>]
  : [] extends A
    ? [...A, ...Partial<Tail>]
    : A extends [...infer Head, (infer Last)?]
      ? IsMarked<Last> extends true
        ? WiredOptional<Head, [Last, ...Tail]>
        : [...A, ...Partial<Tail>]
      : [...A, ...Partial<Tail>];

/**
 * A scope or a container. `await using` disposes it.
 *
 * @example
 * await using scope = createScope();
 * scope.run(() => inject<Transaction>());
 */
export interface Context extends Record<WellKnownSymbol<"asyncDispose">, () => Promise<void>> {
  /** Runs `body`, and all that it awaits, in this scope or container. */
  run<R>(body: () => R): R;
  /** Disposes what it owns, dependents first. A second call does nothing more. */
  dispose(): Promise<void>;
}
