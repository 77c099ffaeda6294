// A generic, a wrapper and an alias are open registrations: no request can get one as it stands. Each is held by an
// entry whose keys no request has, and whose construction does nothing. So containers, loads and `when` treat it like
// any other entry, and the entries that requests do get are derived from it.
import { extend } from "../core/join";
import type { Container, Entry, Query, Registration } from "../core/format-1";
import { innermost, newEntry, ownMatches } from "../core/registry";

/**
 * A key of an open registration. It has the form of a type, so that a generic wrapper's can be closed like any
 * template.
 */
export function openKey(kind: "Generic" | "Wrapper" | "Alias", of = ""): string {
  return `typewire#${kind}<${of}>`;
}

export function isOpenKey(id: string | undefined): boolean {
  return /^typewire#(Generic|Wrapper|Alias)</.test(id ?? "");
}

/** Turns an entry that is about to be registered into the holder of its own open registration. */
export function makeOpen(entry: Entry, types: readonly string[]): void {
  const { declaration, options, target, create, alike } = entry;
  const { name, file, slot, parameters, wraps } = declaration;
  const shelved = { declaration, options, target, create, alike };
  Object.assign(entry, {
    declaration: { name, file, slot, parameters, wraps, types, shelved },
    options: { ...options, singleton: undefined, scoped: undefined, init: undefined, dispose: undefined },
    create: () => undefined,
  });
}

/** The registration that an entry holds, with any namespace from a load. Its `when` stays with the holder. */
export function openRegistrationOf(entry: Entry): Registration {
  const { shelved } = entry.declaration;
  if (!shelved) return entry;
  return { ...shelved, options: { ...shelved.options, namespace: entry.options.namespace, when: undefined } };
}

/** A container's own open registrations under one key that pass a query's filters and `keeps`. */
export function openEntries(container: Container, id: string, { options }: Query, keeps: Query["keeps"]): Entry[] {
  return ownMatches(container, { id, options: { ...options, was: undefined }, keeps });
}

function hideOpenEntries({ id }: Query, _container: Container, indexed: Entry[]): Entry[] | undefined {
  return id === undefined ? indexed.filter((entry) => !entry.declaration.shelved) : undefined;
}

/**
 * Hides open registrations from requests that name no type. Each feature that derives or adds matches calls this first.
 */
export function enableOpenRegistrations(): void {
  extend("collect", "shelves", hideOpenEntries, -1);
}

function depth({ parent }: Container): number {
  return parent ? depth(parent) + 1 : 0;
}

/**
 * The one entry that stands for `inner` under a wrapper or an alias. It belongs to the deeper of their containers, and
 * only that one's entry holds on to it, so that no container keeps a child alive.
 */
export function derive(inner: Entry, outer: Entry, make: () => Registration): Entry {
  const outerIsDeeper = outer.container !== inner.container && depth(outer.container) >= depth(inner.container);
  const [holder, key] = outerIsDeeper ? [outer, inner] : [inner, outer];
  let entry = holder.derived?.get(key);
  if (!entry) {
    entry = Object.assign(newEntry(make(), holder.container), { inner, origin: outer.origin ?? outer });
    (holder.derived ??= new Map()).set(key, entry);
  }
  return entry;
}

/** In a map, an alias with another qualifier stands beside its target. */
export function hasOwnKey(entry: Entry, { keyed }: Query): boolean {
  return Boolean(keyed) && innermost(entry).options.qualifier !== entry.options.qualifier;
}

const positions = /* @__PURE__ */ new WeakMap<object, Map<Entry, number>>();

/** `indexed` and `more`, each once, in the order in which their container got them. */
export function merged(container: Container, indexed: Entry[], more: Entry[]): Entry[] {
  if (!more.length) return indexed;
  const all = [...new Set([...indexed, ...more])];
  if (all.length < 2) return all;
  // The index is dropped when an entry leaves, and only grows until then.
  let known = positions.get(container.index!);
  if (known?.size !== container.entries.size) {
    known = new Map([...container.entries.values()].map((entry, at) => [entry, at]));
    positions.set(container.index!, known);
  }
  const positionOf = (entry: Entry): number => known.get(entry.origin ?? entry) ?? known.size;
  return all.sort((a, b) => positionOf(a) - positionOf(b));
}
