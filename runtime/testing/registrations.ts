import { compiled } from "../api/not-transformed";
import type { Injectable, InjectOptions } from "../api/types";
import { ordered } from "../lists/list";
import { entryOf, toInjectable } from "../lists/list-injectables";
import type { Entry, Registration } from "../core/format-1";
import { add, ownMatches, registrationOf } from "../core/registry";
import { invalidate, currentContext } from "../core/global-state";
import { conditional } from "../conditions/conditional";
import { enableReload } from "../discovery/reload";
import { initialised } from "../factories/finish";
import { scoped } from "../scopes/scoped";
import { withAncestors } from "../containers/containers";

/** The key that a cleared entry had, so that a later load or hot reload still knows it. */
const keys = /* @__PURE__ */ new WeakMap<Entry, unknown>();

/**
 * Removes the injectables that provide `T` and match `options`, and returns them. In a child container it hides the
 * parent's and leaves the parent alone.
 *
 * @example
 * const real = clearInjectables<Mailer>();
 * registerInjectables(real);
 */
export function clearInjectables<T>(options?: InjectOptions): Injectable<T>[];
export function clearInjectables(type?: unknown, options: InjectOptions = {}): Injectable<unknown>[] {
  const { name, types } = compiled("clearInjectables", type);
  const { container } = currentContext();
  container.refuse?.("clear", name);
  enableReload();
  const levels = withAncestors(container);
  const cleared = new Set(
    levels
      .flatMap((level) => ownMatches(level, { id: types[0], options }))
      .filter((entry) => !levels.some((level) => level.hidden?.has(entry))),
  );
  for (const entry of cleared) if (entry.container !== container) (container.hidden ??= new Set()).add(entry);
  for (const [key, entry] of container.entries) {
    if (!cleared.has(entry)) continue;
    keys.set(entry, key);
    container.entries.delete(key);
  }
  container.index = undefined;
  invalidate(container);
  return ordered([...cleared]).map(toInjectable);
}

/**
 * Adds injectables to the current container: those that `clearInjectables` or `listInjectables` returned, or your own.
 * A qualifier, namespace or group in `options` replaces theirs.
 *
 * @example
 * registerInjectables<Mailer>([{ name: "fake", options: {}, get: () => fakeMailer }]);
 */
export function registerInjectables<T>(injectables: readonly Injectable<T>[], options?: InjectOptions): void;
export function registerInjectables(type: unknown, injectables?: unknown, options: InjectOptions = {}): void {
  const { types } = compiled("registerInjectables", type);
  const { container } = currentContext();
  const moved = Object.fromEntries(
    (["qualifier", "namespace", "group"] as const).flatMap((key) =>
      options[key] === undefined ? [] : [[key, options[key]]],
    ),
  );
  for (const injectable of injectables as readonly Injectable<unknown>[]) {
    const entry = entryOf(injectable);
    const source: Registration = (entry && registrationOf(entry)) ?? {
      declaration: { name: injectable.name, types, file: "registerInjectables" },
      options: scoped(conditional(initialised(injectable.options))),
      target: injectable,
      create: () => injectable.get(),
    };
    const indexed = [...new Set([...source.declaration.types, ...types])];
    const unchanged = entry && !Object.keys(moved).length && indexed.length === entry.declaration.types.length;
    if (unchanged && restore(entry)) continue;
    const declaration = { ...source.declaration, types: indexed, slot: undefined };
    add(container, { ...source, declaration, options: { ...source.options, ...moved } });
  }
}

/** Puts an entry back where it was cleared, with its singleton. False if it comes from elsewhere. */
function restore(entry: Entry): boolean {
  const { container } = currentContext();
  container.refuse?.("register", entry.declaration.name);
  if (entry.container === container) {
    if (keys.has(entry)) container.entries.set(keys.get(entry), entry);
    else if (![...container.entries.values()].includes(entry)) return false;
    container.index = undefined;
  } else if (!container.hidden?.delete(entry)) {
    return false;
  }
  invalidate(container);
  return true;
}
