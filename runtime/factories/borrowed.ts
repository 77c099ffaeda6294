// A factory such as `(orm: Orm) => orm.pool` makes nothing: its result stays with the argument that it came from.
import { leavesOf } from "../requests/combinators";
import type { Container, Entry, ResolutionContext } from "../core/format-1";
import { entriesByKey } from "../core/registry";
import { lazyTargets } from "../disposal/safe-reads";

const MAX_STEPS = 4;

/** A getter that only hands out a field, or makes its value once. Any other might open something at each read. */
const HARMLESS_GETTER = /^[^{]*\{[^(]*\}$|PrivateFieldGet\(|__privateGet\(|\?\?=|\|\|=/;

/** A method that only hands out a field. */
const ACCESSOR = /^[\w$]+\(\)\s*\{\s*return (this(\.#?[\w$]+)+|\w*(PrivateField|private)Get\(this,[^()]*\));?\s*\}$/;

/** A method that ends by looking its result up in a field, which it captures. */
const LOOKUP = /\breturn this\.([\w$]+)(?:\[[^\]]*\]|\.get\([^()]*\));?\s*\}$/;

/** What a method hands out, or the collection from which it does. */
function behind(method: () => unknown, holder: object): unknown {
  const text = String(method);
  if (ACCESSOR.test(text)) return method.call(holder);
  const field = LOOKUP.exec(text)?.[1];
  return field === undefined ? method : Object.getOwnPropertyDescriptor(holder, field)?.value;
}

function memberOf(holder: object, name: string): unknown {
  for (let level: object | null = holder; level; level = Object.getPrototypeOf(level)) {
    const found = Object.getOwnPropertyDescriptor(level, name);
    if (!found) continue;
    const { get, value } = found;
    if (get) return HARMLESS_GETTER.test(String(get)) ? get.call(holder) : undefined;
    return typeof value === "function" ? behind(value, holder) : value;
  }
  return undefined;
}

function ownMembers(holder: object): unknown[] {
  if (holder instanceof Map || holder instanceof Set || Array.isArray(holder)) return [...holder.values()];
  return Object.values(Object.getOwnPropertyDescriptors(holder)).map(({ value }) => value);
}

/**
 * It goes deeper only by names that the factory's text has. A pool also holds, somewhere, the connection that it has
 * just handed out, and that one must be given back.
 */
function holds(holder: unknown, value: object, names: readonly string[], steps: number): boolean {
  if (holder === value) return true;
  if (Object(holder) !== holder || !steps) return false;
  const real = lazyTargets.get(holder as object);
  if (real) return holds(real(), value, names, steps);
  try {
    if (ownMembers(holder as object).includes(value)) return true;
  } catch {
    return false;
  }
  return hasNamed(holder as object, value, names, steps);
}

function hasNamed(holder: object, value: object, names: readonly string[], steps: number): boolean {
  try {
    return names.some((name) => holds(memberOf(holder, name), value, names, steps - 1));
  } catch {
    return false;
  }
}

/** A factory that has no branch, and that constructs something or adds to a collection, makes a new instance each time. */
function alwaysMakes(text: string): boolean {
  return /\bnew\b|\.(push|add|set)\(|\.[\w$]+\s*=[^=]/.test(text) && !/\?|\|\||\bif\b|\.get\(/.test(text);
}

/** As in `orm.pool.size = 5; return orm.pool`, or with a variable that was given the member. */
function returnsMember(text: string): boolean {
  const returned = /\breturn\s+([\w$.]+)\s*;?\s*\}$/.exec(text)?.[1];
  if (returned === undefined || returned.includes(".")) return returned !== undefined;
  const name = returned.replaceAll("$", "\\$");
  return !new RegExp(`\\b${name}\\s*=[^;]*\\(`).test(text);
}

/** For each factory that may return a member, the words of its text and what it asks for. */
const clues = /* @__PURE__ */ new WeakMap<Entry, { names: string[]; asks: string[] } | undefined>();

/** The ids that a factory may ask for while it runs: by `inject`, or through a Provider that it takes. */
function asksOf({ declaration: { asks = [], needs = [] } }: Entry): string[] {
  return [...asks, ...needs.flatMap(leavesOf).flatMap(({ deferred, id }) => (deferred && id) || [])];
}

/** The singletons, values and scoped instances that those requests may have got. */
function askedFor(asks: readonly string[], { container, scope }: ResolutionContext): unknown[] {
  const entries: Entry[] = [];
  for (const id of asks) {
    for (let level: Container | undefined = container; level; level = level.parent) {
      entries.push(...entriesByKey(level, id), ...(level.copies?.values() ?? []));
    }
    for (let outer = scope; outer; outer = outer.parent) entries.push(...(outer.values ?? []));
  }
  return entries
    .filter(({ declaration }) => declaration.types.some((id) => asks.includes(id)))
    .map(
      (entry) => (entry.options.scoped && entry.create && scope && !scope.closing ? scope.cell(entry) : entry).value,
    );
}

/**
 * Whether what a factory returned is one of its arguments, or a member of one that the factory did not put there. What
 * it asks for in its body counts as an argument.
 */
export function isBorrowed(entry: Entry, value: object, args: readonly unknown[], context: ResolutionContext): boolean {
  if (!clues.has(entry)) {
    const text = String(entry.target);
    const makes = alwaysMakes(text) && !returnsMember(text);
    clues.set(entry, makes ? undefined : { names: [...new Set(text.match(/[\w$]+/g))], asks: asksOf(entry) });
  }
  const known = clues.get(entry);
  if (!known) return args.includes(value);
  const { names, asks } = known;
  if (args.some((argument) => holds(argument, value, names, MAX_STEPS))) return true;
  if (!asks.length || names.includes("new")) return false;
  const holdsByName = (holder: unknown): boolean =>
    Object(holder) === holder && hasNamed(holder as object, value, names, MAX_STEPS);
  return askedFor(asks, context).some(holdsByName);
}

/** Whether reading `key` of `view` reads that of `target`. Nothing else tells a `Proxy` from another of its class. */
function readsThrough(view: object, target: object, key: symbol): boolean {
  const own = Object.getOwnPropertyDescriptor(target, key);
  const method: unknown = Reflect.get(target, key);
  if (own && Reflect.get(view, key) === method) return true;
  let read = false;
  const get = (): unknown => ((read = true), method);
  if (!Reflect.defineProperty(target, key, { get, configurable: true })) return false;
  try {
    Reflect.get(view, key);
    return read;
  } finally {
    if (own) Object.defineProperty(target, key, own);
    else Reflect.deleteProperty(target, key);
  }
}

/** Whether disposing `value` would dispose an argument: it is `new Proxy(inner, ...)` or `{ ...inner }`, with that one's method. */
export function disposesArgument(value: object, args: readonly unknown[]): boolean {
  try {
    const prototype: unknown = Object.getPrototypeOf(value);
    return args.some((argument) => {
      const target = argument as object;
      if (Object(target) !== target || lazyTargets.has(target)) return false;
      if (prototype !== target && prototype !== Object.getPrototypeOf(target)) return false;
      const keys = [Symbol.asyncDispose, Symbol.dispose].filter((key) => key && Reflect.get(value, key));
      return keys.every((key) => key in target && readsThrough(value, target, key));
    });
  } catch {
    return false;
  }
}
