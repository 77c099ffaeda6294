// Markers: the compiler replaces every call of these, so their bodies run only in a build that lacks the plugin.
import { typeName as shortName } from "../core/errors";
import { notTransformed } from "./not-transformed";
import type { Class, Injectable, InjectOptions, TypeKey } from "./types";

type Subject<T> = string | Class<T> | TypeKey<T>;
type NotOptional = InjectOptions & { optional?: false };

/**
 * Gives the one injectable that provides `T`. A string argument is a qualifier. A class argument stands for its
 * type, and may be any registered class that only the run knows.
 *
 * @example
 * const db = inject<Db>();
 * const port = inject<number>("port");
 * const cache = inject<Cache>({ optional: true });
 */
export function inject<T>(subject: Subject<T>, options?: NotOptional): T;
export function inject<T>(options?: NotOptional): T;
export function inject<T>(subject: Subject<T>, options: InjectOptions): T | undefined;
export function inject<T>(options: InjectOptions): T | undefined;
export function inject(): unknown {
  throw notTransformed("inject");
}

/**
 * Gives a fresh array of every injectable that provides `T`.
 *
 * @example
 * const plugins = injectMultiple<Plugin>({ group: "stable" });
 */
export function injectMultiple<T>(subject: Subject<T>, options?: InjectOptions): T[];
export function injectMultiple<T>(options?: InjectOptions): T[];
export function injectMultiple(): unknown {
  throw notTransformed("injectMultiple");
}

/**
 * `inject` for what depends on an async factory. Independent branches are built concurrently.
 *
 * @example
 * const db = await injectAsync<Db>();
 */
export function injectAsync<T>(subject: Subject<T>, options?: NotOptional): Promise<T>;
export function injectAsync<T>(options?: NotOptional): Promise<T>;
export function injectAsync<T>(subject: Subject<T>, options: InjectOptions): Promise<T | undefined>;
export function injectAsync<T>(options: InjectOptions): Promise<T | undefined>;
export function injectAsync(): unknown {
  throw notTransformed("injectAsync");
}

/**
 * `injectMultiple` for what depends on an async factory.
 *
 * @example
 * const queues = await injectMultipleAsync<Queue>();
 */
export function injectMultipleAsync<T>(subject: Subject<T>, options?: InjectOptions): Promise<T[]>;
export function injectMultipleAsync<T>(options?: InjectOptions): Promise<T[]>;
export function injectMultipleAsync(): unknown {
  throw notTransformed("injectMultipleAsync");
}

/**
 * Gives the id of `T` as a value, so that a generic function can ask for it.
 *
 * @example
 * const get = <T>(key: TypeKey<T>) => inject(key);
 * get(typeKey<Db>());
 */
export function typeKey<T>(): TypeKey<T> {
  throw notTransformed("typeKey");
}

/**
 * Gives the short name of a key's type, such as "User" or "Repo<User>".
 *
 * @example
 * injectableFactory(<T>(key: TypeKey<T>): Logger<T> => root.child({ name: typeName(key) }));
 */
export function typeName(key: TypeKey<unknown>): string {
  return shortName(key.id);
}

/**
 * Lists the injectables that provide `T`, or all of them when there is no `T`, and builds none.
 *
 * @example
 * const paths = listInjectables<Route>().map((route) => route.options.meta?.path);
 */
export function listInjectables<T>(options?: InjectOptions): Injectable<T>[];
export function listInjectables(): unknown {
  throw notTransformed("listInjectables");
}

/**
 * Builds a class that is not registered. Exported classes of the project that it needs and nothing provides are
 * built too. A class that only the run knows must be registered, and gets a new instance.
 *
 * @example
 * const job = construct(NightlyJob);
 */
export function construct<T>(target: new (...dependencies: never[]) => T): T;
export function construct(): unknown {
  throw notTransformed("construct");
}

/**
 * Calls a function with all of its parameters wired, as `construct` wires a class.
 *
 * @example
 * const rows = invoke((db: Db) => db.query("select 1"));
 */
export function invoke<R>(target: (...dependencies: never[]) => R): R;
export function invoke(): unknown {
  throw notTransformed("invoke");
}
