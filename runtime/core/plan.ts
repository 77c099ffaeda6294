// Plans are the fast path. Once a request has succeeded by the general path, it is linked into closures that do no
// lookup, and that the engine can inline into the caller.
import { enter, own } from "./build";
import type { Entry, Plan } from "./model";
import { here, world } from "./world";

/** The plan of an entry of the root container, if its instance depends on no scope and needs no owner. */
export function entryPlan(entry: Entry): Plan | undefined {
  const { value, target, options } = entry;
  if (entry.ready) return () => value;
  const { plan, needs = [], inert } = entry.declaration;
  if (!plan || !entry.plain || options.singleton || options.scoped) return undefined;
  const parts: Plan[] = [];
  for (const need of needs) {
    const part = need ? need.plan?.(need) : () => undefined;
    if (!part) return undefined;
    parts.push(part);
  }
  const make = plan(target, ...parts);
  if (inert && !parts.some((part) => part.traced)) return make;

  const traced: Plan = () => {
    const outer = enter(entry, world.root);
    try {
      const made = make();
      // A class's instances are alike, but a factory may return something disposable only at times.
      if (!entry.alike) own(entry, made, here());
      return made;
    } finally {
      entry.busy = outer;
      world.stack.pop();
    }
  };
  traced.traced = true;
  return traced;
}
