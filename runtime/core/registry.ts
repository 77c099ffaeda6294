import type { InjectableOptions } from "../api/types";
import { failure } from "./errors";
import type { Container, Declaration, Entry, Query, Registration } from "./model";
import { passes, preferred } from "./selection";
import { changed, here, world } from "./world";

export function newEntry({ declaration, options, target, create, alike }: Registration, container: Container): Entry {
  const value = create ? undefined : target;
  // A ready value belongs to whoever made it, even when a factory passes it on.
  if (Object(value) === value) world.claimed.add(value as object);
  return { declaration, options, target, create, alike, container, ready: !create, value, busy: undefined };
}

function file(index: Map<string, Entry[]>, entry: Entry): void {
  const { qualifier } = entry.options;
  const { types } = entry.declaration;
  for (const key of qualifier === undefined ? types : [...types, `?${qualifier}`]) {
    if (!index.get(key)?.push(entry)) index.set(key, [entry]);
  }
}

/** Places a registration in a container, in place of the one that has the same key. */
export function add(container: Container, registration: Registration, key: unknown = registration): Entry {
  const { name, file: module, slot } = registration.declaration;
  let { options } = registration;
  if (container.frozen || container.disposed) {
    const state = container.disposed ? "disposed" : "frozen";
    throw failure(state, name, `Cannot register ${name}: the container is ${state}. Register it earlier.`);
  }
  if (options.singleton && options.scoped) {
    throw failure("invalid", name, `${name} is both singleton and scoped. Choose one.`);
  }
  const namespace = slot === undefined ? undefined : container.loaded.get(module);
  if (namespace !== undefined) options = { ...options, namespace: options.namespace ?? namespace };
  const entry = newEntry({ ...registration, options }, container);
  if (container.entries.has(key)) container.index = undefined;
  if (container.index) file(container.index, entry);
  container.entries.set(key, entry);
  changed(container);
  return entry;
}

/** A container's own entries of the right type, whatever the other filters say. */
export function filedUnder(container: Container, id: string | undefined, qualifier?: string): Entry[] {
  let { index } = container;
  if (!index) {
    container.index = index = new Map();
    for (const entry of container.entries.values()) file(index, entry);
  }
  if (qualifier === undefined) return id ? (index.get(id) ?? []) : [...container.entries.values()];
  return index.get(`?${qualifier}`)?.filter((entry) => !id || entry.declaration.types.includes(id)) ?? [];
}

/** A container's own entries that a query keeps, fallbacks included. */
export function ownMatches(container: Container, { id, options }: Query): Entry[] {
  return filedUnder(container, id, options.qualifier).filter(
    (entry) => passes(entry, options) && (!entry.options.when || world.exists!(entry)),
  );
}

export function matches(container: Container, query: Query): Entry[] {
  return container.match?.(query) ?? preferred(ownMatches(container, query));
}

/** Has its container dispose a ready value. Other containers may come to hold the value too; they only borrow it. */
export function ownValue(entry: Entry): void {
  if (entry.ready && entry.options.dispose) entry.container.owned.push({ entry, value: entry.value });
}

function declare(registration: Registration): Entry {
  const { file: module, slot } = registration.declaration;
  const key = slot! >= 0 ? `${module}#${slot}` : registration;
  const entry = add(here().container, registration, key);
  if (slot !== undefined) world.modules.set(module, (world.modules.get(module) ?? new Map()).set(key, registration));
  return entry;
}

export function declareClass<C extends new (...args: unknown[]) => unknown>(
  declaration: Declaration,
  target: C,
  options: InjectableOptions = {},
): C {
  declare({ declaration, options, target, create: (args) => new target(...args), alike: true });
  return target;
}

export function declareFactory(
  declaration: Declaration,
  target: (...args: unknown[]) => unknown,
  options: InjectableOptions = {},
): void {
  declare({ declaration, options, target, create: (args) => target(...args) });
}

export function declareValue(declaration: Declaration, target: unknown, options: InjectableOptions = {}): void {
  ownValue(declare({ declaration, options, target }));
}
