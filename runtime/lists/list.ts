import { instance } from "../core/build";
import type { Entry, Obtain, ResolutionContext, Plan, RequestOptions, Site } from "../core/format-1";
import { find, notFound } from "../core/lookup";
import { entryPlan, combinePlans } from "../core/plan";
import { filedLate } from "../core/selection";
import { newSite, isPlannable } from "../core/site";
import { assemble, siteForEntry } from "../requests/assembly";

/** Sorted by `order`; ties stay in registration order. */
export function ordered(entries: readonly Entry[]): Entry[] {
  return [...entries].sort((a, b) => (a.options.order ?? 0) - (b.options.order ?? 0));
}

/** The entries of a list, in order. Only an optional list may have none. */
export function listed(site: Site, context: ResolutionContext): Entry[] {
  const found = find(site, context);
  if (!found.length && !site.options.optional) throw notFound(site, context);
  return ordered(found);
}

/** Whether the element type of a list allows a value. A `T | null` has `T` as a secondary type. */
export function allows({ id, options }: Site, entry: Entry, value: unknown): boolean {
  if (value === undefined) return options.holes === true || id === undefined;
  return value !== null || !filedLate(entry, id);
}

function holds(site: Site, entry: Entry, value: unknown): boolean {
  return site.whole ?? allows(site, entry, value);
}

function takeAll(site: Site, context: ResolutionContext, obtain: Obtain): unknown {
  const entries = listed(site, context);
  const keep = (values: unknown[]): unknown[] => values.filter((value, at) => holds(site, entries[at], value));
  // What a factory gives an async request may not be known yet.
  if (obtain !== instance && !site.options.lazy && entries.some((entry) => !entry.ready && !isClass(entry))) {
    return assemble(entries.map(siteForEntry), context, obtain, keep);
  }
  const values: unknown[] = [];
  for (const entry of entries) values.push(obtain(entry, context));
  return keep(values);
}

function isClass(entry: Entry): boolean | undefined {
  return entry.alike && !entry.inner;
}

function planAll(site: Site): Plan | undefined {
  if (!isPlannable(site) || !(site.found.length || site.options.optional)) return undefined;
  const entries = ordered(site.found).filter((entry) => !entry.ready || holds(site, entry, entry.value));
  if (entries.every((entry) => entry.ready)) {
    const values = entries.map((entry) => entry.value);
    return () => values.slice();
  }
  const complete = entries.every((entry) => entry.ready || isClass(entry));
  return combinePlans(entries.map(entryPlan), (parts) =>
    complete
      ? () => parts.map((part) => part())
      : () => parts.map((part) => part()).filter((value, at) => holds(site, entries[at], value)),
  );
}

/** A request for every injectable that matches. */
export function list(id: string | undefined, options: RequestOptions = {}): Site {
  const site = newSite(id, options, takeAll, planAll);
  site.many = true;
  return site;
}
