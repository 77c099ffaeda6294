// A factory such as `(orm: Orm) => orm.pool` makes nothing: its result stays with the argument that it came from. The
// compiler decides that. Where it depends on the run, the compiler names the places to look in, and this file compares
// what they hold with the result. It reads data properties only, so no getter or method of the user's runs.
import { points } from "../core/extension-points";
import type { Container, Entry, FactoryResult, MemberPath, ResolutionContext } from "../core/format-1";
import { entriesByKey } from "../core/registry";
import { lazyTargetOf } from "../disposal/safe-reads";
import { leavesOf } from "../requests/combinators";

/** Stands for the value of a getter or of a promise. */
const UNREAD = /* @__PURE__ */ Symbol();

/** The ids that a factory may ask for while it runs: by `inject`, or through a Provider that it takes. */
export function requestedIds({ declaration: { asks = [], needs = [] } }: Entry): string[] {
  return [...asks, ...needs.flatMap(leavesOf).flatMap(({ deferred, id }) => (deferred && id) || [])];
}

/** The singletons, values and scoped instances that those requests may have got. */
export function requestedInstances(asks: readonly string[], { container, scope }: ResolutionContext): unknown[] {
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

/** The object behind a lazy proxy, which is not built for this, or else the value itself. */
function unproxied(value: unknown): unknown {
  const target = lazyTargetOf(value);
  return target ? target() : value;
}

/** The elements of a map or a set, and the values of any object's own data properties. */
function membersOf(holder: unknown): unknown[] {
  if (Object(holder) !== holder) return [];
  const own = Reflect.ownKeys(holder as object).map((key) => Object.getOwnPropertyDescriptor(holder, key)?.value);
  if (holder instanceof Map) return [...own, ...Map.prototype.values.call(holder)];
  return holder instanceof Set ? [...own, ...Set.prototype.values.call(holder)] : own;
}

function memberOf(holder: unknown, key: unknown): unknown {
  if (holder instanceof Map && Map.prototype.has.call(holder, key)) return Map.prototype.get.call(holder, key);
  // To make a property key of an object would call its `toString`.
  if (Object(holder) !== holder || Object(key) === key) return undefined;
  for (let level = holder; level; level = Object.getPrototypeOf(level)) {
    const found = Object.getOwnPropertyDescriptor(level, key as PropertyKey);
    if (found) return found.get ? UNREAD : found.value;
  }
  return undefined;
}

/** The compiler's paths lead through promises, whose values cannot be read at once. */
function settled(value: unknown): unknown {
  try {
    return !lazyTargetOf(value) && value instanceof Promise ? UNREAD : value;
  } catch {
    return value;
  }
}

/** `read(holder)`, or nothing for an object that refuses to be looked into. */
function tryReading(holder: unknown, read: (holder: unknown) => unknown[]): unknown[] {
  try {
    return holder === UNREAD ? [holder] : read(unproxied(holder));
  } catch {
    return [];
  }
}

/** All that a path may lead to. */
function valuesAt([root, ...steps]: MemberPath, entry: Entry, result: FactoryResult): unknown[] {
  let values = root === null ? requestedInstances(requestedIds(entry), result.context) : [result.args[root]];
  for (const step of steps) {
    const keys = typeof step === "string" ? [step] : step && valuesAt(step, entry, result);
    const read =
      keys && !keys.includes(UNREAD) ? (holder: unknown) => keys.map((key) => memberOf(holder, key)) : membersOf;
    values = values.flatMap((holder) => tryReading(holder, read)).map(settled);
  }
  return values;
}

export function isBorrowed(entry: Entry, result: FactoryResult): boolean | undefined {
  const { borrows } = entry.declaration;
  if (borrows === undefined) return points.borrowed?.(entry, result);
  if (typeof borrows === "boolean") return borrows;
  const at = (paths: readonly MemberPath[] = []): unknown[] => paths.flatMap((path) => valuesAt(path, entry, result));
  // What a getter or a promise gave cannot be told from what is new, and to close what is shared is the worse mistake.
  if (at(borrows.returns).some((found) => found === result.value || found === UNREAD)) return true;
  return at(borrows.passes).some(
    (found) => found === result.value || tryReading(found, membersOf).includes(result.value),
  );
}
