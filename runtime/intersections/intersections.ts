import { extend } from "../core/join";
import type { Container, Entry, Query } from "../core/format-1";
import { innermost, ownMatches } from "../core/registry";
import { globalState } from "../core/global-state";
import { enableOpenRegistrations, merged } from "../open-registrations/open-registrations";

function collect(query: Query, container: Container, indexed: Entry[]): Entry[] | undefined {
  const ids = globalState.intersections!.get(query.id!);
  if (!ids) return undefined;
  const options = { ...query.options, was: undefined };
  const lists = ids.map((id) => ownMatches(container, { ...query, id, options }));
  // By the innermost entry, since an alias may be what provides one of the members.
  const provides = (entry: Entry) => (entries: Entry[]) =>
    entries.some((other) => innermost(other) === innermost(entry));
  const both: Entry[] = [];
  for (const entry of lists.flat()) {
    // A generic is found only by a member that gives its type arguments.
    const hasAll = ids.every((id, at) => entry.declaration.types.includes(id) || provides(entry)(lists[at]));
    if (hasAll && !provides(entry)(indexed) && !provides(entry)(both)) both.push(entry);
  }
  return merged(container, indexed, both);
}

/** Makes `id`, an intersection, match what provides each of its members. Gives `id`. */
export function allOf(id: string, members: readonly string[]): string {
  enableOpenRegistrations();
  (globalState.intersections ??= new Map()).set(id, members);
  extend("collect", "intersections", collect, 2);
  return id;
}
