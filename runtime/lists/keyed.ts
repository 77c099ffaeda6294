import { requestFailure } from "../core/errors";
import { extend } from "../core/join";
import type { Container, Entry, Query, Site } from "../core/format-1";
import { combinePlans } from "../core/plan";
import { matches } from "../core/registry";
import { assemble } from "../requests/assembly";
import { combine, leavesOf } from "../requests/combinators";
import { allows, listed, ordered } from "./list";

function refuseTwins(site: Site, entries: Entry[]): void {
  const seen = new Set<string | undefined>();
  for (const { qualifier } of entries.map((entry) => entry.options)) {
    if (seen.has(qualifier)) {
      const twins = entries.filter((entry) => entry.options.qualifier === qualifier);
      const fix = `A Keyed map holds one for each qualifier. Give each its own in place of ${JSON.stringify(qualifier)}.`;
      throw requestFailure("ambiguous", site, "Several injectables with one qualifier provide", twins, fix);
    }
    seen.add(qualifier);
  }
}

/** In a map, a fallback yields and a child shadows its parent only under the same qualifier. */
function withOtherKeys(query: Query, container: Container, found: Entry[]): Entry[] | undefined {
  if (!query.keyed || !found.length) return undefined;
  const all: Entry[] = [];
  const taken = new Set<string | undefined>();
  const keeps = (entry: Entry): boolean => !taken.has(entry.options.qualifier) && query.keeps!(entry);
  for (let more = found; more.length; more = matches(container, { ...query, keeps }).filter(keeps)) {
    all.push(...more);
    for (const { options } of more) taken.add(options.qualifier);
  }
  return all;
}

/** A map, by qualifier, of those matches of a list or of `providers` that have one. */
export function keyed(inner: Site): Site {
  const [all] = leavesOf(inner);
  extend("match", "keyed", withOtherKeys, -1);
  // What builds by name may build its own kind, as a group of steps does.
  if (inner !== all) all.deferred = true;
  // The list keeps all its values, so that each stays beside its entry. A resolver's answer has no qualifier.
  all.whole = all.exact = all.keyed = true;
  all.keeps = (entry) => entry.options.qualifier !== undefined;
  const toMap = (entries: Entry[], values: unknown): Map<string, unknown> => {
    const map = new Map<string, unknown>();
    (values as unknown[]).forEach((value, at) => {
      if (allows(all, entries[at], value)) map.set(entries[at].options.qualifier!, value);
    });
    return map;
  };
  return combine(
    [inner],
    (_site, context, obtain) => {
      const entries = listed(all, context);
      refuseTwins(all, entries);
      return assemble([inner], context, obtain, ([values]) => toMap(entries, values));
    },
    () => {
      const entries = ordered(all.found);
      if (new Set(entries.map((entry) => entry.options.qualifier)).size < entries.length) return undefined;
      return combinePlans(
        [inner.plan?.(inner)],
        ([values]) =>
          () =>
            toMap(entries, values()),
      );
    },
  );
}
