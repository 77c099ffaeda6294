// Requests that are made of other requests.
import { find } from "../core/lookup";
import type { Entry, ResolutionContext, Site } from "../core/format-1";
import { filedLate } from "../core/selection";
import { newSite, isPlannable } from "../core/site";

function provided(site: Site, context: ResolutionContext): boolean {
  if (site.always) return true;
  return site.parts ? site.parts.some((part) => provided(part, context)) : find(site, context).length > 0;
}

/** Whether the cached lookups found a match, or `undefined` if they may not be built into a plan. */
function knownProvided(site: Site): boolean | undefined {
  if (site.always) return true;
  if (!site.parts) return isPlannable(site) ? site.found.length > 0 : undefined;
  for (const part of site.parts) {
    const known = knownProvided(part);
    if (known !== false) return known;
  }
  return false;
}

export function combine(parts: Site[], take: Site["take"], plan: Site["plan"]): Site {
  const site = newSite(parts[0].id, parts[0].options, take, plan);
  site.parts = parts;
  return site;
}

/** A site that asks the container for nothing by itself. */
export function syntheticSite(take: Site["take"], plan?: Site["plan"], parts: Site[] = []): Site {
  return Object.assign(newSite(undefined, {}, take, plan), { parts, always: true });
}

/** The plain requests that a composite request is made of. */
export function leavesOf(site: Site | undefined): Site[] {
  // Most requests that have parts have one, and `flatMap` is slow.
  while (site?.parts?.length === 1) site = site.parts[0];
  if (!site) return [];
  return site.parts?.length ? site.parts.flatMap(leavesOf) : [site];
}

/** `first` if an injectable provides it, else `second`: an array type itself, else the list of its element. */
export function either(first: Site, second: Site): Site {
  first.exact = true;
  return otherwise(first, second);
}

/** `either`, where a resolver may answer for `first` too. */
export function otherwise(first: Site, second: Site): Site {
  for (const site of leavesOf(first)) site.tentative = true;
  return combine(
    [first, second],
    (_site, context, obtain) => {
      const chosen = provided(first, context) ? first : second;
      return chosen.take(chosen, context, obtain);
    },
    () => {
      const known = knownProvided(first);
      const chosen = known ? first : second;
      return known === undefined ? undefined : chosen.plan?.(chosen);
    },
  );
}

/** Whether a match may give `null`, which is no `T`: it is declared as `T | null`, and has `T` as a secondary type. */
function mayBeNothing({ id }: Site, found: Entry[]): boolean {
  return found.some((entry) => !entry.value && filedLate(entry, id));
}

/** `undefined` when nothing matches, so that a parameter keeps its default. */
export function ifProvided(inner: Site): Site {
  for (const site of leavesOf(inner)) site.tentative = true;
  return combine(
    [inner],
    (_site, context, obtain) => {
      if (!provided(inner, context)) return undefined;
      const value = inner.take(inner, context, obtain);
      return value === null && !inner.parts && mayBeNothing(inner, find(inner, context)) ? undefined : value;
    },
    () => {
      const known = knownProvided(inner);
      if (known === undefined || mayBeNothing(inner, inner.found)) return undefined;
      return known ? inner.plan?.(inner) : () => undefined;
    },
  );
}
