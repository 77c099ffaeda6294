import type { Site } from "../core/format-1";
import { combinePlans } from "../core/plan";
import { assemble } from "./assembly";
import { syntheticSite } from "./combinators";

/**
 * A new object with a request for each member. One that gives `undefined` is left out, so that it keeps its default.
 */
export function members(named: readonly (readonly [name: string, site: Site])[]): Site {
  const parts = named.map(([, site]) => site);
  const make = (values: unknown[]): object =>
    Object.fromEntries(named.map(([name], at) => [name, values[at]]).filter(([, value]) => value !== undefined));
  const site = syntheticSite(
    (_site, context, obtain) => assemble(parts, context, obtain, make),
    () =>
      combinePlans(
        parts.map((part) => part.plan?.(part)),
        (plans) => () => make(plans.map((plan) => plan())),
      ),
    parts,
  );
  site.remake = (change) => members(named.map(([name, part]) => [name, change(part)]));
  return site;
}
