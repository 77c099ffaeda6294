import { fixed } from "../asking/assembly";
import { combine } from "../asking/combinators";
import { listed, ordered } from "../asking/list";
import type { Entry, Site } from "../core/format-1";
import { madeOf } from "../core/plan";
import { settled } from "../core/site";
import { lazy } from "../deferred/lazy";
import { passing } from "./given";

/** A Provider for each match of a list. It stays with its match, and passes on its arguments. */
export function providers(all: Site, providerOf = passing): Site {
  all.deferred = true;
  const sites = new WeakMap<Entry, Site>();
  const siteOf = (entry: Entry): Site => {
    if (!sites.has(entry)) {
      const one = Object.assign(fixed(entry), { options: all.options });
      if (!all.plan) one.plan = undefined;
      sites.set(entry, providerOf(all.options.lazy ? lazy(one) : one));
    }
    return sites.get(entry)!;
  };
  return combine(
    [all],
    (_site, place, obtain) =>
      listed(all, place)
        .map(siteOf)
        .map((site) => site.take(site, place, obtain)),
    () => {
      if (!settled(all) || !(all.found.length || all.options.optional)) return undefined;
      const plans = ordered(all.found)
        .map(siteOf)
        .map((site) => site.plan?.(site));
      return madeOf(plans, (parts) => () => parts.map((part) => part()));
    },
  );
}
