// All that two copies of the runtime share. A process may hold several, of any version and loaded in any order, and
// each works on the objects that the others made. So this file is part of format 1: add to it, and never remove a field
// or change its meaning. Another copy may have made an object without the fields that came later.
import type { InjectableOptions, InjectOptions } from "../api/types";

/** Gives an instance with no lookup. It holds until the root container changes. */
export type Plan = (() => unknown) & {
  /** The plan runs code that may make a request, so whatever calls it must show in the chain of requests. */
  traced?: boolean;
  /**
   * The plan marks the running constructor and keeps no stack. `run` does that under a parent's mark; `stacked` keeps
   * the stack.
   */
  marked?: { readonly mark: Mark; readonly run: Plan; readonly stacked: Plan };
};

/** An entry at one position in a plan's graph. */
export interface Mark {
  readonly entry: Entry;
  parent: Mark | undefined;
}

/** The constructor that a marked plan is running. */
export interface Cursor {
  at: Mark | undefined;
  /** The mark whose chain is at the bottom of the stack. */
  shown: Mark | undefined;
  /** The stack of the global state, read without bringing it up to date. */
  readonly stack: Entry[];
  /** Puts the chain of `at` in the place of that of `shown`. */
  show(): void;
}

/**
 * The way to something that a factory can reach. It starts at a parameter, by its index, or with `null` at the answer
 * to any of the factory's own requests. Each step is a member's name, `null` for any element, or the path of a key.
 */
export type MemberPath = readonly [root: number | null, ...steps: (string | null | MemberPath)[]];

/** Whether a factory's result belongs to something else: always, never, or if it is found at one of some paths. */
export type Borrowing =
  | boolean
  | {
      /** The factory returns one of these at times, and something new at others. */
      readonly returns?: readonly MemberPath[];
      /** The factory gives these to code that the compiler cannot see, which may return one, or a member of one. */
      readonly passes?: readonly MemberPath[];
    };

/** What a factory has just returned, with its arguments and the context in which it ran. */
export interface FactoryResult {
  readonly value: object;
  readonly args: readonly unknown[];
  readonly context: ResolutionContext;
}

/** What the compiler knows about an injectable. */
export interface Declaration {
  readonly name: string;
  /** The declaring module, as it appears in type ids. */
  readonly file: string;
  /** Its own type id, then those of its bases. Those after a "+" are secondary, and lose a tie. */
  readonly types: readonly string[];
  /** Its position among its module's top-level declarations; -1 in a top-level loop; absent in a function. */
  readonly slot?: number;
  /** One request per parameter; `undefined` leaves the parameter to its default. See `withSites`. */
  readonly needs?: readonly (Site | undefined)[];
  /** What its code asks for, as type ids and as "?" with a qualifier. It orders disposal. */
  readonly asks?: readonly string[];
  readonly async?: boolean;
  /** Of a factory: whether its result is borrowed. Where it is absent, the point `borrowed` decides. */
  readonly borrows?: Borrowing;
  /** The instance is a function. */
  readonly callable?: boolean;
  /** Construction calls nothing, so it makes no request of its own. */
  readonly inert?: boolean;
  /** Links `new Target(a(), b())` to the plans of its needs. */
  readonly plan?: (target: unknown, ...needs: Plan[]) => Plan;
  /** `plan` takes one more function, and passes the last argument through it, just before the call. */
  readonly marks?: boolean;
  /** It is generic, and its `types` and `wraps` are templates. */
  readonly parameters?: readonly { readonly name: string; readonly default?: string; readonly bound?: string }[];
  /** A generic's `needs`, given the function that turns a template into an id. */
  readonly closedNeeds?: (close: (template: string) => string) => (Site | string | undefined)[];
  /** It is a generic that was closed with these ids, or it stands for one. */
  readonly typeArguments?: readonly string[];
  /** It is a wrapper of this type. */
  readonly wraps?: string;
  /** It puts the wrapper of this declaration around its entry's `inner`. */
  readonly wrapper?: Declaration;
  /** It is an alias of what provides this type. */
  readonly alias?: string;
  /**
   * The open registration that it holds: a generic, a wrapper or an alias. Requests get the entries derived from that.
   */
  readonly shelved?: Registration;
}

/** An injectable before it is placed in a container. Its cell is filled only if it is a ready value. */
export interface Registration extends Cell {
  readonly declaration: Declaration;
  readonly options: InjectableOptions;
  /** The class, the factory or the ready value. */
  readonly target: unknown;
  /** Absent for a ready value. */
  readonly create?: (args: unknown[]) => unknown;
  /** The target is a class, so its instances are alike. */
  readonly alike?: boolean;
}

/** Where a singleton or a scoped instance is kept. */
export interface Cell {
  ready?: boolean;
  value?: unknown;
  pending?: Task;
}

/** An injectable in a container. It is the cell of its own singleton. */
export interface Entry extends Registration {
  readonly container: Container;
  /** The container for which it is under construction. */
  busy?: Container;
  /** Its last instance needed no disposal, so a plan may build it. */
  plain?: boolean;
  /** What `when` answered. */
  exists?: boolean;
  /** What it has asked for, for the order of disposal. */
  uses?: Set<Entry>;
  /** What its Providers ask for. */
  wants?: Map<string, Query>;
  /** Its factory has returned a borrowed instance. */
  lends?: boolean;
  /** The entries that were made from it, which no container lists: its closed types, its wrappers and its aliases. */
  derived?: Map<unknown, Entry | undefined>;
  /** The entry whose instance it wraps, or gives under another name. */
  readonly inner?: Entry;
  /** The registered entry that it was derived from, which decides its position in a list. */
  readonly origin?: Entry;
}

/** A scope or a container: it disposes the instances that it owns. */
export interface Owner {
  /** In order of construction. */
  owned: { readonly entry: Entry; readonly value: unknown }[];
  disposed?: boolean;
  /** Set from the start of disposal; settles at its end. */
  closing?: Promise<unknown[]> | true;
  /** Why its body failed. Resources read it. */
  failure?: { error: unknown };
  /** Ends each HTTP request that it is serving. Their scopes use its singletons, so they are disposed first. */
  requests?: Set<() => Promise<void> | void>;
}

/** What a request looks for: a type and its filters. */
export interface Query {
  readonly id: string | undefined;
  readonly options: RequestOptions;
  /** A further filter, which applies before fallbacks yield and a child's entries shadow its parent's. */
  keeps?: (entry: Entry) => boolean;
  /** It asks for all matches. */
  many?: boolean;
  /** It asks for a map, which holds an injectable once for each of its qualifiers. */
  keyed?: boolean;
  /** The container that was asked, while its ancestors are searched. */
  container?: Container;
  /** The closed generics whose needs led to it. */
  ancestry?: readonly { readonly generic: Declaration; readonly typeArguments: readonly string[] }[];
}

/** The user's options, and those that the compiler adds. */
export interface RequestOptions extends InjectOptions {
  /** The id of the type as it is written, where that is not the canonical one. Entries under either id match. */
  readonly was?: string;
  /** The list's element type allows `undefined`. */
  readonly holes?: boolean;
}

export interface Container extends Owner {
  readonly parent?: Container;
  /** In order of registration. A top-level declaration has a key that it shares with its next evaluation. */
  readonly entries: Map<unknown, Entry>;
  /** Entries by type id and by qualifier. Dropped on removal and rebuilt on demand. */
  index?: Map<string, Entry[]>;
  /** The modules that were loaded, each with its default namespace. */
  readonly loaded: Map<string, string | undefined>;
  /** Rises with each change. */
  epoch: number;
  /** Throws the error for a change to it. Set once it is frozen or disposed. */
  refuse?: (action: string, name: string) => never;
  /** Replaces the plain lookup in a container that has a parent or overrides, or is disposed. */
  match?: (query: Query) => Entry[];
  resolvers?: ((request: InjectOptions & { id?: string }) => (() => unknown) | undefined)[];
  /** Its ancestors' entries that were cleared here. */
  hidden?: Set<Entry>;
  /** Under `ownSingletons`, its own entry for each singleton that it inherits. */
  copies?: Map<Entry, Entry>;
  /** The container that `isolate` copied to make it. */
  original?: Container;
}

export interface ScopedCell extends Cell {
  readonly entry: Entry;
  readonly next: ScopedCell | undefined;
}

export interface Scope extends Owner {
  readonly parent: Scope | undefined;
  readonly container: Container;
  /** Its first few cells, newest first. Most scopes have no more, and a list is much cheaper to make than a map. */
  cells: ScopedCell | undefined;
  moreCells: Map<Entry, Cell> | undefined;
  values: Entry[] | undefined;
  // Methods, so that only a program that opens a scope carries their code.
  cell(entry: Entry): Cell;
  /** Builds a scoped entry for a request that comes from another container than the scope's. */
  readonly build: Obtain;
}

/** One async build. */
export interface Task {
  readonly entry: Entry;
  readonly container: Container;
  readonly parent: Task | undefined;
  /** The builds that it is waiting for. */
  readonly waits: Set<Task>;
  /** The instance is boxed, since it may itself have a `then` method. */
  done: Promise<{ value: unknown }>;
}

/** The container and the scope in which requests are served, and the builds that are under way there. */
export interface ResolutionContext {
  readonly container: Container;
  readonly scope?: Scope;
  /** A singleton is being built: the container owns its transients, and what is scoped is out of reach. */
  forSingleton?: boolean;
  /** The requests that led here and have left the stack, across an `await` or a lazy proxy. */
  chain?: readonly Entry[];
  task?: Task;
  /** The container whose request led to the singleton that is being built. */
  asker?: Container;
}

/** Turns a selected entry into the value that a request gets. */
export type Obtain = (entry: Entry, context: ResolutionContext) => unknown;

/** One request in the source, with its cached lookup. */
export interface Site extends Query {
  /** What compiled code calls: the general path at first, a plan once there is one. */
  get: () => unknown;
  take: (site: Site, context: ResolutionContext, obtain: Obtain) => unknown;
  /** Absent where a request always takes the general path. */
  plan: ((site: Site) => Plan | undefined) | undefined;
  /** The cached lookup and what it holds for. */
  found: Entry[];
  container: Container | undefined;
  epoch: number;
  /** The root's epoch at the last attempt to make a plan. */
  planned: number;
  /** The answer depends on more than the container, so it has no plan. */
  volatile: boolean;
  /** The requests that this one is made of. */
  parts?: readonly Site[];
  /** Only an injectable can answer it: resolvers are not asked. */
  exact?: boolean;
  /** It is lazy or behind a Provider, so it may match the injectable that makes it. */
  deferred?: boolean;
  /** It stands for several requests in the source. */
  shared?: boolean;
  /** It is one alternative of a larger request, which does not fail if this finds nothing. */
  tentative?: boolean;
  /** A list that leaves out no value, whatever its element type allows. */
  whole?: boolean;
  /** It gives something whatever the container holds. */
  always?: boolean;
  /** The one entry that it asks for. */
  entry?: Entry;
  /** What has taken the place of `entry` where it is asked: a container's own copy, or an override. */
  current?: (context: ResolutionContext) => Entry;
  /** It stands for the instance that a wrapper wraps. */
  wrapped?: boolean;
  /** Of an object of dependencies: the same, with each member changed. */
  remake?: (change: (part: Site) => Site) => Site;
  /** It stands for an argument of a Provider. `passed` holds all arguments while the Provider runs. */
  given?: { passed?: readonly unknown[] };
}

/**
 * The arguments of `declare`. A module that only declares does not import the runtime: it pushes them on to
 * `globalThis[Symbol.for("typewire.1.declared")]`, which is an array until a runtime takes its place.
 */
export type ShortDeclaration = [
  target: new (...args: unknown[]) => unknown,
  slot: number,
  types: string | readonly string[],
  needs?: (string | Site)[],
  options?: InjectableOptions,
  plan?: Declaration["plan"],
];

/** All state. It is kept on `globalThis`, under `Symbol.for("typewire.1")`. */
export interface GlobalState {
  readonly root: Container;
  /** The context of synchronous code when there is no storage. */
  place: ResolutionContext;
  storage?: {
    getStore(): ResolutionContext | undefined;
    run<R>(context: ResolutionContext, body: () => R): R;
    disable?(): void;
  };
  /** How many scopes, containers and async builds need the storage. */
  storageUsers?: number;
  /** The entries under synchronous construction, outermost first. */
  readonly stack: Entry[];
  /** Undoes each plan that a site holds. */
  readonly unplan: (() => void)[];
  /** Every top-level declaration evaluated so far, by module and key, for `loadInjectionContainer`. */
  readonly modules: Map<string, Map<unknown, Registration>>;
  /** Instances that have an owner or must never get one. */
  readonly claimed: WeakSet<object>;
  /** While above zero, no site gets a plan. */
  unplanned: number;

  cursor?: Cursor;
  /** Where the holder of the Provider that is being called lives. A transient that the call builds has the same holder. */
  calling?: Pick<ResolutionContext, "container" | "scope">;
  /** The class of `InjectionError`. */
  error?: unknown;
  /** What has joined each extension point, by the name of its feature. */
  joined?: { [Point in keyof Points]?: Record<string, Joined> };
  /** For each point, all that has joined it as one function. */
  points?: Partial<Points>;

  /** The errors of what is scoped or async. Only a feature can declare such a thing, so they come with the first. */
  outOfScope?: (name: string, context: ResolutionContext) => Error;
  notSync?: (entry: Entry) => Error;
  /** Set once there is a second container. Wraps a plan so that it serves only the root. */
  guard?: (plan: Plan, site: Site) => () => unknown;
  /** Set once an owner is disposed. Disposes an instance that came too late for it, and gives the error. */
  cameLate?: (entry: Entry, value: unknown) => Error;
  /** Brings a container up to date with a module that it has just loaded. */
  reload?: (container: Container, module: string) => void;
  /** On a host with no async storage, a better fix for `no-scope` while the async body of a scope is pending. */
  unfollowed?: () => string | undefined;
  /** For the name of a constraint, the ids that do not meet it. */
  unmet?: Map<string, Set<string>>;
  /** The members of each intersection that is asked for. */
  intersections?: Map<string, readonly string[]>;
  /** For each type with `any` or `unknown` in it that a list asks for, the template of the types that it matches. */
  wildcards?: Map<string, string>;
  /** The types that `scopedValue` has supplied. */
  supplied?: Set<string | undefined>;
  /** The qualifiers that it has supplied. */
  suppliedQualifiers?: Set<string>;
  listeners?: ((event: { kind: "built" | "disposed"; name: string; milliseconds: number }) => void)[];
}

/**
 * Where a feature joins the core, in the order in which a request meets them. A handler that gives `undefined` leaves
 * the result to the others.
 */
export interface Points {
  /** An entry is about to enter its container. */
  register(entry: Entry): void;
  /** Revises which of one container's entries are of a query's type, before the filters apply. */
  collect(query: Query, container: Container, indexed: Entry[]): Entry[] | undefined;
  /** Whether an entry that has a `when` exists. */
  admit(entry: Entry): boolean;
  /** Revises what a container offers for a query. Sites keep the result until the container changes. */
  match(query: Query, container: Container, found: Entry[]): Entry[] | undefined;
  /** Revises what one request gets. If that depends on more than the container, it sets `site.volatile`. */
  answer(site: Site, context: ResolutionContext, found: Entry[]): Entry[] | undefined;
  /** A better error for a request that got nothing. */
  explain(site: Site, context: ResolutionContext, error?: Error): Error | undefined;
  /** A request is about to get an entry's instance. */
  watch(entry: Entry): void;
  /** An instance is about to be built or disposed. The result is called when that is done. */
  time(kind: "built" | "disposed", entry: Entry): (() => void) | undefined;
  /** An instance has been built, from `args` where they are known. One feature takes the place of `own` here. */
  finish(entry: Entry, value: unknown, context: ResolutionContext, args?: readonly unknown[]): void;
  /** Whether a disposable result is borrowed, where the factory's declaration does not say. */
  borrowed(entry: Entry, result: FactoryResult): boolean | undefined;
  /** An entry has been given a Provider that makes a query. */
  defer(entry: Entry, query: Query): void;
  /** The plan of a scoped entry. */
  plan(entry: Entry): Plan | undefined;
}

/** A handler at a point. */
export interface Joined {
  readonly handler: (first: never, second: never, soFar: never) => unknown;
  /** The lowest runs first. */
  readonly rank: number;
  /** The handler is provisional: the next one that joins under the same name replaces it. */
  readonly released?: boolean;
}

/** Rises when `typewire/v1` gains calls that a library may make. A library that makes one checks this first. */
export const revision = 3;

/** The `file` of an override's declaration. */
export const OVERRIDE = "an override";

/** The `file` of the declaration of a scope's value. */
export const SCOPE = "a scope";

/** The `file` of the declaration of a resolver's answer. */
export const RESOLVER = "a resolver";
