// Markers: the compiler replaces every call of these, so their bodies run only in a build that lacks the plugin.
import { notTransformed } from "./not-transformed";
import type { Class, DecoratorOptions, InjectableOptions, WiredOptional } from "./types";

/** A generator, sync or async. It is spelled out, since a program's `lib` may lack `AsyncGenerator`. */
interface Yielding<T> {
  next(): IteratorResult<T, unknown> | Promise<IteratorResult<T, unknown>>;
  throw(error: unknown): unknown;
}

/**
 * Registers a class under its own type and all that it extends or implements. Its constructor is wired by type.
 *
 * @example
 * // Or, as a decorator: `@injectable({ singleton: true })`.
 * injectable(SqliteDb, { singleton: true });
 */
export function injectable<C extends Class<unknown>>(target: C, options?: InjectableOptions<InstanceType<C>>): C;
export function injectable<C extends Class<unknown>>(target: C, context: { kind: "class" }): C;
export function injectable(options?: DecoratorOptions): <C extends Class<unknown>>(target: C, context?: unknown) => C;
export function injectable(
  options: InjectableOptions<never> | DecoratorOptions | undefined,
): <C extends Class<unknown>>(target: C, context?: unknown) => C;
export function injectable(): unknown {
  throw notTransformed("injectable");
}

/**
 * Registers a function under its type argument or awaited return type. Its parameters are wired by type.
 *
 * @example
 * injectableFactory(async (config: Config) => openDb(config.url), { singleton: true });
 */
export function injectableFactory<T>(
  factory: (...dependencies: never[]) => T | Promise<T>,
  options?: InjectableOptions<T>,
): void;
export function injectableFactory(): void {
  throw notTransformed("injectableFactory");
}

/**
 * Registers what a generator yields. Its parameters are wired by type, and the rest of it runs at disposal. If the
 * body of the scope failed, that error is thrown in at the `yield`.
 *
 * @example
 * injectableResource(function* (db: Db) {
 *   const tx = db.begin();
 *   try { yield tx; tx.commit(); } catch { tx.rollback(); }
 * }, { scoped: true });
 */
export function injectableResource<T>(
  resource: (...dependencies: never[]) => Yielding<T>,
  options?: InjectableOptions<T>,
): void;
export function injectableResource(): void {
  throw notTransformed("injectableResource");
}

/**
 * Files what provides `Target` under `Key` too. It stays one injectable, with one instance and one disposal.
 *
 * @example
 * injectableAlias<Reader, File>();
 */
export function injectableAlias<Key, _Target extends Key>(
  options?: Pick<InjectableOptions, "qualifier" | "primary" | "namespace" | "group">,
): void;
export function injectableAlias(): void {
  throw notTransformed("injectableAlias");
}

/**
 * Registers a ready value.
 *
 * @example
 * injectableValue<Clock>({ now: Date.now });
 * injectableValue(8080, { qualifier: "port" });
 */
export function injectableValue<T>(value: T, options?: InjectableOptions<T>): void;
export function injectableValue(): void {
  throw notTransformed("injectableValue");
}

/**
 * Tells the graph check that something it cannot see will provide `T`. It registers nothing.
 *
 * @example
 * expectInjectable<Mailer>();
 */
export function expectInjectable<_T>(options?: Pick<InjectableOptions, "qualifier" | "namespace" | "group">): void;
export function expectInjectable(): void {
  throw notTransformed("expectInjectable");
}

/**
 * Loads every file under `searchPath` (by default the caller's folder) that declares injectables.
 * The compiler turns the call into static imports. With `only: "needed"` it imports only the files whose injectables
 * the program can ask for.
 *
 * @example
 * loadInjectionContainer("./plugins", { defaultNamespace: "plugins" });
 */
export function loadInjectionContainer(
  searchPath?: string,
  options?: { defaultNamespace?: string; only?: "needed" },
): void;
export function loadInjectionContainer(): void {
  throw notTransformed("loadInjectionContainer");
}

/**
 * Supplies a value to the current scope and the scopes nested in it.
 *
 * @example
 * withScope(() => { scopedValue<User>(user); inject<Checkout>().run(); });
 */
export function scopedValue<T>(value: T, options?: { qualifier?: string }): void;
export function scopedValue(): void {
  throw notTransformed("scopedValue");
}

/**
 * Looks up each `Autowired` or `Named` parameter that the caller leaves out. Use it as a decorator on a method or a
 * class, or call it with a function. On a function declaration write the doc comment tag of the same name.
 *
 * @example
 * const report = autowired((year: number, db: Autowired<Db>) => db.query(year));
 * report(2016);
 */
export function autowired<C extends Class<unknown>>(target: C, context?: { kind: "class" }): C;
export function autowired<A extends unknown[], R>(fn: (...args: A) => R): (...args: WiredOptional<A>) => R;
export function autowired(method: unknown, context: { kind: "method" }): void;
export function autowired(target: object, name: string | symbol, descriptor: PropertyDescriptor): void;
export function autowired(): unknown {
  throw notTransformed("autowired");
}
