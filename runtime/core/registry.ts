import type { InjectableOptions } from "../api/types";
import { failure } from "./errors";
import type { Container, Declaration, Entry, Query, Registration } from "./model";
import { passes, preferred } from "./selection";
import { changed, here, world } from "./world";

export function newEntry(registration: Registration, container: Container): Entry {
  return { ...registration, container };
}

/** What an entry was registered with, and nothing of its state. */
export function registrationOf({ declaration, options, target, create, alike }: Entry): Registration {
  return { declaration, options, ...(create ? { target, create, alike } : readyValue(target)) };
}

/** The part of a registration that holds a ready value. It belongs to its maker, even when a factory passes it on. */
export function readyValue(value: unknown): Pick<Registration, "target" | "ready" | "value"> {
  if (Object(value) === value) world.claimed.add(value as object);
  return { target: value, ready: true, value };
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
  const entry = newEntry(registration, container);
  const { name } = entry.declaration;
  container.refuse?.("register", name);
  if (entry.options.singleton && entry.options.scoped) {
    throw failure("invalid", name, `${name} is both singleton and scoped. Choose one.`);
  }
  world.added?.(entry);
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
  // Unlike an arrow, a bound built-in adds no frame to each link of a chain.
  declare({ declaration, options, target, create: Reflect.construct.bind(null, target), alike: true });
  return target;
}

function notSync({ declaration: { name } }: Entry): Error {
  return failure("async", name, `${name} is async. Use injectAsync(), or await startContainer() first.`);
}

export function declareFactory(
  declaration: Declaration,
  target: (...args: unknown[]) => unknown,
  options: InjectableOptions = {},
): void {
  world.notSync ??= notSync;
  declare({ declaration, options, target, create: Reflect.apply.bind(null, target, undefined) });
}

export function declareValue(declaration: Declaration, target: unknown, options: InjectableOptions = {}): void {
  ownValue(declare({ declaration, options, ...readyValue(target) }));
}
