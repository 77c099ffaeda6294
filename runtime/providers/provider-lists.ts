import { siteForEntry } from "../requests/assembly";
import { combine } from "../requests/combinators";
import { listed, ordered } from "../lists/list";
import { OVERRIDE } from "../core/format-1";
import type { Entry, ResolutionContext, Site } from "../core/format-1";
import { find } from "../core/lookup";
import { combinePlans } from "../core/plan";
import { innermost } from "../core/registry";
import { isPlannable } from "../core/site";
import { currentContext } from "../core/global-state";
import { lazy } from "../lazy/lazy";
import { passing } from "./given";

function overrides({ declaration: { file, types } }: Entry, other: Entry): boolean {
  return file === OVERRIDE && other.declaration.types.includes(types[0]);
}

/** The match that is to `found` what `entry` was to an earlier list. */
function counterpart(entry: Entry, found: readonly Entry[], keyed: boolean | undefined): Entry | undefined {
  if (found.includes(entry)) return entry;
  const named = found.filter((other) => other.options.qualifier === entry.options.qualifier);
  const core = innermost(entry);
  const same = named.filter((other) => innermost(other).target === core.target);
  return (
    same.find((other) => innermost(other).declaration === core.declaration) ??
    same.find((other) => innermost(other).declaration.name === core.declaration.name) ??
    named.find((other) => keyed || overrides(innermost(other), core) || overrides(core, innermost(other)))
  );
}

/** A request for one match of `all`. Like any Provider's, it heeds the container and the overrides of each call. */
function following(all: Site, query: Site, entry: Entry): Site {
  const current = (context: ResolutionContext): Entry => counterpart(entry, find(query, context), all.keyed) ?? entry;
  const site = Object.assign(siteForEntry(entry), { options: all.options, current });
  site.take = (_site, context, obtain) => obtain(current(context), context);
  site.plan =
    all.plan &&
    (() => {
      const now = siteForEntry(current(currentContext()));
      return isPlannable(query) ? now.plan!(now) : undefined;
    });
  return site;
}

/** A Provider for each match of a list, which passes on `count` arguments. */
export function providers(all: Site, providerOf = passing, count?: number): Site {
  const sites = new WeakMap<Entry, Site>();
  // They share one lookup, which each new container would otherwise make once for each of them.
  let query: Site | undefined;
  const siteOf = (entry: Entry): Site => {
    if (!sites.has(entry)) {
      const one = following(all, (query ??= { ...all, container: undefined, deferred: true }), entry);
      sites.set(entry, providerOf(all.options.lazy ? lazy(one) : one, count));
    }
    return sites.get(entry)!;
  };
  return combine(
    [all],
    (_site, context, obtain) =>
      listed(all, context)
        .map(siteOf)
        .map((site) => site.take(site, context, obtain)),
    () => {
      if (!isPlannable(all) || !(all.found.length || all.options.optional)) return undefined;
      const plans = ordered(all.found)
        .map(siteOf)
        .map((site) => site.plan?.(site));
      return combinePlans(plans, (parts) => () => parts.map((part) => part()));
    },
  );
}
