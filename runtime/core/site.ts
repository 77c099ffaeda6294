import type { InjectOptions } from "../api/types";
import { instance } from "./build";
import { requestFailure } from "./errors";
import { find, notFound } from "./lookup";
import type { Obtain, Place, Plan, Site } from "./model";
import { entryPlan } from "./plan";
import { single } from "./selection";
import { here, world } from "./world";

/** The general path. It serves the request, then tries once per change of the root to replace itself with a plan. */
function general(this: Site): unknown {
  const place = here();
  const value = this.take(this, place, instance);
  const { root } = world;
  if (this.planned !== root.epoch && place.container === root && !world.unplanned) {
    this.planned = root.epoch;
    const plan = this.plan?.(this);
    if (plan && this.planned === root.epoch) {
      this.get = world.guard?.(plan, general.bind(this)) ?? plan;
      world.unplan.push(() => (this.get = general));
    }
  }
  return value;
}

export function newSite(id: string | undefined, options: InjectOptions, take: Site["take"], plan?: Site["plan"]): Site {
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
  };
}

/** Whether a site's last lookup is the root's current answer, and so may be built into a plan. */
export function settled(site: Site): boolean {
  return site.container === world.root && site.epoch === world.root.epoch && !site.volatile;
}

function takeOne(site: Site, place: Place, obtain: Obtain): unknown {
  const found = find(site, place);
  const entry = single(found);
  if (entry) return obtain(entry, place);
  if (found.length) {
    throw requestFailure(
      "ambiguous",
      site,
      "Several injectables provide",
      found,
      "Make one primary, or use a qualifier.",
    );
  }
  if (site.options.optional) return undefined;
  throw notFound(site, place);
}

function planOne(site: Site): Plan | undefined {
  if (!settled(site)) return undefined;
  const entry = single(site.found);
  if (entry) return entryPlan(entry);
  return site.options.optional && !site.found.length ? () => undefined : undefined;
}

/** A request for one injectable. */
export function request(id: string | undefined, options: InjectOptions = {}): Site {
  return newSite(id, options, takeOne, planOne);
}
