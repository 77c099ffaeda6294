import { leavesOf } from "../requests/combinators";
import { InjectionError } from "../core/errors";
import { hasJoined } from "../core/join";
import type { Container, Entry, Query } from "../core/format-1";
import { lookUp } from "../core/registry";

function attempt(container: Container, query: Query): Entry[] {
  try {
    return lookUp(container, { ...query });
  } catch (error) {
    // A `when` may need an async factory that is not built yet. Any lasting fault is reported to the real request.
    if (error instanceof InjectionError) return [];
    throw error;
  }
}

/**
 * The singletons that `entries` lead to and that no container lists: the wrappers around them, and the closed generics
 * that they need.
 */
export function derivedSingletons(container: Container, entries: readonly Entry[]): Entry[] {
  if (!hasJoined("collect", "shelves")) return [];
  const reached = new Set(entries.filter((entry) => !entry.declaration.shelved));
  for (const { declaration, options, inner } of reached) {
    const { namespace, qualifier } = options;
    const own = inner ? [] : declaration.types.map((id) => ({ id, options: { namespace, qualifier } }));
    const needs = (declaration.needs ?? []).flatMap(leavesOf).filter((site) => !site.always);
    for (const query of [...own, ...needs]) {
      const found = attempt(container, query);
      // A generic that has lost to an exact type is not built.
      const hasLost = !("many" in query) && found.some((entry) => !entry.declaration.typeArguments);
      for (const entry of found) if (entry.origin && !(hasLost && entry.declaration.typeArguments)) reached.add(entry);
    }
    if (inner?.origin) reached.add(inner);
  }
  return [...reached].filter((entry) => entry.origin && entry.options.singleton && !entry.ready);
}
