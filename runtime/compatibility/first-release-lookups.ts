// The lookups of a copy of the first release pass no `collect` point. This makes up for that, so that its requests and
// its containers get generics, aliases and wrappers too.
import { beforeJoining, extend } from "../core/join";
import type { Container, Entry, Query } from "../core/format-1";
import { matches, ownMatches } from "../core/registry";
import { preferred } from "../core/selection";
import { announceScopedTypes } from "../scopes/values";

/** The derived entries of the nearest container that has any for a query. */
function derivedMatches(container: Container, query: Query): Entry[] {
  const hidden: Entry[] = [];
  for (let level: Container | undefined = container; level; level = level.parent) {
    const own = ownMatches(level, query).filter((entry) => entry.origin && !hidden.includes(entry));
    if (own.length) return preferred(own);
    hidden.push(...(level.hidden ?? []));
  }
  return [];
}

function addDerivedMatches(query: Query, container: Container, given: Entry[]): Entry[] {
  const isItsSite = "take" in query && !("deferred" in query);
  let found = isItsSite ? matches(container, { id: query.id, options: query.options, container }) : given;
  // Its children and its overrides bring their own `match`.
  if (container.match) {
    found = found.filter((entry) => query.id !== undefined || !entry.declaration.shelved);
    if (!found.length) found = derivedMatches(container, query);
  }
  if (!isItsSite) return found;
  // It does not know that an exact type wins, and its sites do not tell whether they are lists.
  const exact = found.filter((entry) => !entry.declaration.typeArguments);
  if (exact.length) found = exact;
  // With the same array, its site can have a plan.
  return found.length === given.length && found.every((entry, at) => entry === given[at]) ? given : found;
}

beforeJoining("shelves", () => {
  extend("match", "first release", addDerivedMatches, -1);
  // Its only way to the `match` point is through the values of scopes.
  announceScopedTypes([]);
});
