// The compilers of the first two releases do not say whether a factory's result is borrowed. Their runtime guessed that
// from the text of the factory and of the getters and methods that it names, and the code that they compiled still gets
// the same guess. Nothing here runs for a declaration that has `borrows`.
import type { InjectableOptions } from "../api/types";
import type { Declaration, Entry, FactoryResult } from "../core/format-1";
import { extend } from "../core/join";
import { lazyTargetOf } from "../disposal/safe-reads";
import { requestedIds, requestedInstances } from "../factories/borrowing";
import { registerFactory } from "../factories/finish";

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
  const real = lazyTargetOf(holder);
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

/**
 * A factory that has no branch, and that constructs something or adds to a collection, makes a new instance each time.
 */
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

/**
 * Whether what a factory returned is one of its arguments, or a member of one that the factory did not put there. What
 * it asks for in its body counts as an argument.
 */
function isBorrowed(entry: Entry, { value, args, context }: FactoryResult): boolean {
  if (!clues.has(entry)) {
    const text = String(entry.target);
    const makes = alwaysMakes(text) && !returnsMember(text);
    clues.set(entry, makes ? undefined : { names: [...new Set(text.match(/[\w$]+/g))], asks: requestedIds(entry) });
  }
  const known = clues.get(entry);
  if (!known) return args.includes(value);
  const { names, asks } = known;
  if (args.some((argument) => holds(argument, value, names, MAX_STEPS))) return true;
  if (!asks.length || names.includes("new")) return false;
  const holdsByName = (holder: unknown): boolean =>
    Object(holder) === holder && hasNamed(holder as object, value, names, MAX_STEPS);
  return requestedInstances(asks, context).some(holdsByName);
}

/** The call by which a library declares a factory, whichever release compiled it. */
export function declareFactory(
  declaration: Declaration,
  target: (...args: unknown[]) => unknown,
  options?: InjectableOptions,
): void {
  if (declaration.borrows === undefined) extend("borrowed", "factory text", isBorrowed);
  registerFactory(declaration, target, options);
}
