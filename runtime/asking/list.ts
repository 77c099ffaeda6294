import type { InjectOptions } from "../api/types";
import { find, notFound } from "../core/lookup";
import type { Entry, Obtain, Place, Plan, Site } from "../core/format-1";
import { entryPlan } from "../core/plan";
import { newSite, settled } from "../core/site";

/** Sorted by `order`; ties stay in registration order. */
export function ordered(entries: readonly Entry[]): Entry[] {
  return [...entries].sort((a, b) => (a.options.order ?? 0) - (b.options.order ?? 0));
}

function takeAll(site: Site, place: Place, obtain: Obtain): unknown[] {
  const found = find(site, place);
  if (!found.length && !site.options.optional) throw notFound(site, place);
  const values: unknown[] = [];
  for (const entry of ordered(found)) values.push(obtain(entry, place));
  return values;
}

function planAll(site: Site): Plan | undefined {
  if (!settled(site) || !(site.found.length || site.options.optional)) return undefined;
  const entries = ordered(site.found);
  if (entries.every((entry) => entry.ready)) {
    const values = entries.map((entry) => entry.value);
    return () => values.slice();
  }
  const parts = entries.map(entryPlan);
  if (!parts.every((part) => part !== undefined)) return undefined;
  const plan: Plan = () => parts.map((part) => part());
  plan.traced = parts.some((part) => part.traced);
  return plan;
}

/** A request for every injectable that matches. */
export function list(id: string | undefined, options: InjectOptions = {}): Site {
  return newSite(id, options, takeAll, planAll);
}
