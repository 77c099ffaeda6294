import { points } from "./extension-points";
import type { Container, Entry, Query, Registration } from "./format-1";
import { passes, preferred } from "./selection";
import { invalidate, currentContext, globalState } from "./global-state";

export function newEntry(registration: Registration, container: Container): Entry {
  const { declaration, options, target, create, alike, ready, value } = registration;
  // With the fields that a build sets, so that entries have one shape.
  return { container, declaration, options, target, create, alike, ready, value, busy: undefined, plain: undefined };
}

/** What an entry was registered with, and nothing of its state. */
export function registrationOf({ declaration, options, target, create, alike }: Entry): Registration {
  return { declaration, options, ...(create ? { target, create, alike } : readyValue(target)) };
}

/** The entry behind all wrappers and aliases. */
export function innermost(entry: Entry): Entry {
  return entry.inner ? innermost(entry.inner) : entry;
}

/** Entries, each followed by all that was made from it so far. */
export function withDerived(entries: Iterable<Entry>): Entry[] {
  const all = new Set(entries);
  for (const entry of all) entry.derived?.forEach((derived) => derived && all.add(derived));
  return [...all];
}

/** The part of a registration that holds a ready value. It belongs to its maker, even when a factory passes it on. */
export function readyValue(value: unknown): Pick<Registration, "target" | "ready" | "value"> {
  if (Object(value) === value) globalState.claimed.add(value as object);
  return { target: value, ready: true, value };
}

function addToIndex(index: Map<string, Entry[]>, entry: Entry): void {
  const { qualifier } = entry.options;
  const { types } = entry.declaration;
  const keys = qualifier === undefined ? types : [...types, `?${qualifier}`];
  for (let at = 0; at < keys.length; at++) if (!index.get(keys[at])?.push(entry)) index.set(keys[at], [entry]);
}

/** Places a registration in a container, in place of the one that has the same key. */
export function add(container: Container, registration: Registration, key: unknown = registration): Entry {
  const entry = newEntry(registration, container);
  container.refuse?.("register", entry.declaration.name);
  points.register?.(entry);
  if (container.entries.has(key)) container.index = undefined;
  if (container.index) addToIndex(container.index, entry);
  container.entries.set(key, entry);
  invalidate(container);
  return entry;
}

/** Registers a declaration in the current container, and keeps a top-level one for later loads. */
export function registerDeclaration(registration: Registration): Entry {
  const { file: module, slot } = registration.declaration;
  const key = slot! >= 0 ? `${module}#${slot}` : registration;
  const entry = add(currentContext().container, registration, key);
  if (slot !== undefined)
    globalState.modules.set(module, (globalState.modules.get(module) ?? new Map()).set(key, registration));
  return entry;
}

/** A container's own entries of the right type, whatever the other filters say. */
export function entriesByKey(container: Container, id: string | undefined, qualifier?: string): Entry[] {
  let { index } = container;
  if (!index) {
    container.index = index = new Map();
    for (const entry of container.entries.values()) addToIndex(index, entry);
  }
  if (qualifier === undefined) return id ? (index.get(id) ?? []) : [...container.entries.values()];
  return index.get(`?${qualifier}`)?.filter((entry) => !id || entry.declaration.types.includes(id)) ?? [];
}

/** A container's own entries that a query keeps, fallbacks included. */
export function ownMatches(container: Container, query: Query): Entry[] {
  const { id, options, keeps } = query;
  const { qualifier, was } = options;
  let indexed = entriesByKey(container, id, qualifier);
  if (was && entriesByKey(container, was, qualifier).some((entry) => !indexed.includes(entry))) {
    indexed = entriesByKey(container, undefined, qualifier).filter(({ declaration: { types } }) =>
      types.some((type) => type === id || type === was),
    );
  }
  return (points.collect?.(query, container, indexed) ?? indexed).filter(
    (entry) => passes(entry, options) && (!keeps || keeps(entry)) && (!entry.options.when || points.admit!(entry)),
  );
}

/** The registered entries that a container offers for a query: its own, its ancestors' and its overrides. */
export function matches(container: Container, query: Query): Entry[] {
  return container.match?.(query) ?? preferred(ownMatches(container, query));
}

/** What a request gets from a container: its `matches`, as the features revise them. */
export function lookUp(container: Container, query: Query): Entry[] {
  query.container = container;
  const found = matches(container, query);
  return points.match?.(query, container, found) ?? found;
}

/** Has its container dispose a ready value. Other containers may come to hold the value too; they only borrow it. */
export function ownValue(entry: Entry): void {
  if (entry.ready && entry.options.dispose) entry.container.owned.push({ entry, value: entry.value });
}
