// Plans are the fast path. Once a request has succeeded by the general path, it is linked into closures that do no
// lookup, and that the engine can inline into the caller.
import { points } from "./extension-points";
import type { Entry, Plan } from "./format-1";

/** Links a plan that must show in the chain of requests. */
type Trace = (entry: Entry, parts: Plan[]) => Plan;

let trace: Trace | undefined;

/** Supplies the code of tracing/, so that a program whose constructors are all inert does not bundle it. */
export function traceWith(given: Trace): void {
  trace = given;
}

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
  return inert && !parts.some((part) => part.traced) ? plan(entry.target, ...parts) : trace?.(entry, parts);
}

/** The plan that `link` makes of others, if there is each of them. */
export function combinePlans(parts: (Plan | undefined)[], link: (parts: Plan[]) => Plan): Plan | undefined {
  if (!parts.every((part) => part !== undefined)) return undefined;
  const plan = link(parts);
  plan.traced = parts.some((part) => part.traced);
  return plan;
}
