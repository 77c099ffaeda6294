// Plans are the fast path. Once a request has succeeded by the general path, it is linked into closures that do no
// lookup, and that the engine can inline into the caller.
import { build, MAX_DEPTH } from "./build";
import { points } from "./extension-points";
import { own } from "./ownership";
import type { Entry, Plan } from "./format-1";
import { here, world } from "./world";

/** The plan of an entry of the root container. A transient has one only if its instances need no owner. */
export function entryPlan(entry: Entry): Plan | undefined {
  const { value, options } = entry;
  if (entry.ready) return () => value;
  return options.scoped ? points.plan?.(entry) : buildPlan(entry);
}

/** A plan that builds a new instance at each call. */
export function buildPlan(entry: Entry): Plan | undefined {
  const { plan, needs = [], inert } = entry.declaration;
  if (!plan || !entry.plain || entry.options.singleton) return undefined;
  const parts: Plan[] = [];
  for (const need of needs) {
    const part = need ? need.plan?.(need) : () => undefined;
    if (!part) return undefined;
    parts.push(part);
  }
  const make = plan(entry.target, ...parts);
  if (inert && !parts.some((part) => part.traced)) return make;

  // What `enter` does, written out: a graph's plans soon use up what the engine will inline, and then each call counts.
  const { stack, root } = world;
  const traced: Plan = () => {
    if (entry.busy || stack.length >= MAX_DEPTH) return build(entry, here());
    stack.push(entry);
    entry.busy = root;
    try {
      const made = make();
      // A class's instances are alike, but a factory may return something disposable only at times.
      if (!entry.alike) own(entry, made, here());
      return made;
    } finally {
      entry.busy = undefined;
      stack.pop();
    }
  };
  traced.traced = true;
  return traced;
}

/** The plan that `link` makes of others, if there is each of them. */
export function madeOf(parts: (Plan | undefined)[], link: (parts: Plan[]) => Plan): Plan | undefined {
  if (!parts.every((part) => part !== undefined)) return undefined;
  const plan = link(parts);
  plan.traced = parts.some((part) => part.traced);
  return plan;
}
