import { requestFailure } from "../core/errors";
import type { Entry, Site } from "../core/format-1";
import { madeOf } from "../core/plan";
import { assemble } from "./assembly";
import { combine, leavesOf } from "./combinators";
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

/** A map, by qualifier, of those matches of a list or of `providers` that have one. */
export function keyed(inner: Site): Site {
  const [all] = leavesOf(inner);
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
    (_site, place, obtain) => {
      const entries = listed(all, place);
      refuseTwins(all, entries);
      return assemble([inner], place, obtain, ([values]) => toMap(entries, values));
    },
    () => {
      const entries = ordered(all.found);
      if (new Set(entries.map((entry) => entry.options.qualifier)).size < entries.length) return undefined;
      return madeOf(
        [inner.plan?.(inner)],
        ([values]) =>
          () =>
            toMap(entries, values()),
      );
    },
  );
}
