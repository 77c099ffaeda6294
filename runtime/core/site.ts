import { instance } from "./build";
import { requestFailure } from "./errors";
import { find, notFound } from "./lookup";
import type { Entry, Obtain, ResolutionContext, Plan, RequestOptions, Site } from "./format-1";
import { entryPlan } from "./plan";
import { filedLate, single } from "./selection";
import { currentContext, globalState } from "./global-state";

/** The general path. It serves the request, then tries to replace itself with a plan. */
function general(this: Site): unknown {
  const value = this.take(this, currentContext(), instance);
  tryPlan(this);
  return value;
}

/** Replaces a site's general path by a plan if it can. It tries once for each change of the root container. */
function tryPlan(site: Site): void {
  const { root } = globalState;
  if (site.planned === root.epoch || currentContext().container !== root || globalState.unplanned) return;
  site.planned = root.epoch;
  const plan = site.plan?.(site);
  if (plan) {
    site.get = globalState.guard?.(plan, site) ?? plan;
    globalState.unplan.push(() => (site.get = general));
  }
}

export function newSite(
  id: string | undefined,
  options: RequestOptions,
  take: Site["take"],
  plan?: Site["plan"],
): Site {
  return {
    get: general,
    id,
    options,
    take,
    plan,
    found: [],
    container: undefined,
    epoch: 0,
    planned: -1,
    volatile: false,
    deferred: false,
    shared: false,
  };
}

/** Whether a site's last lookup is the root's current answer, and so may be built into a plan. */
export function isPlannable(site: Site): boolean {
  return site.container === globalState.root && site.epoch === globalState.root.epoch && !site.volatile;
}

function ambiguous(site: Site, found: Entry[]): Error {
  const fix = "Make one primary, or use a qualifier.";
  return requestFailure("ambiguous", site, "Several injectables provide", found, fix);
}

/** The entry that a request for one injectable takes. */
export function chosen({ id, options }: Site, found: Entry[]): Entry | undefined {
  return single(found, options.was ?? id);
}

/** Whether `null` counts as no match: the request is optional, and the entry provides `T` only as a `T | null`. */
function nullIsNothing({ id, options }: Site, entry: Entry): boolean | undefined {
  return options.optional && filedLate(entry, id);
}

function takeOne(site: Site, context: ResolutionContext, obtain: Obtain): unknown {
  const found = find(site, context);
  const entry = chosen(site, found);
  if (entry) return nullIsNothing(site, entry) ? (obtain(entry, context) ?? undefined) : obtain(entry, context);
  if (found.length) throw ambiguous(site, found);
  if (site.options.optional) return undefined;
  throw notFound(site, context);
}

function planOne(site: Site): Plan | undefined {
  if (!isPlannable(site)) return undefined;
  const entry = chosen(site, site.found);
  if (entry) return nullIsNothing(site, entry) && !entry.value ? undefined : entryPlan(entry);
  return site.options.optional && !site.found.length ? () => undefined : undefined;
}

/** A request for one injectable. */
export function request(id: string | undefined, options: RequestOptions = {}): Site {
  return newSite(id, options, takeOne, planOne);
}
