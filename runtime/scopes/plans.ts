// The fast path of scoped injectables.
import { build, instance } from "../core/build";
import { points } from "../core/extension-points";
import type { Entry, Plan, Scope } from "../core/format-1";
import { buildPlan } from "../core/plan";
import { currentContext, globalState } from "../core/global-state";

type ScopedPlan = Plan & { entry?: Entry };

/** The scope for which a quiet plan is running. No code of the user's runs meanwhile, so nothing can change it. */
const quiet: { scope?: Scope } = {};

/**
 * Builds an instance whose constructor, like those of all that it needs, only stores its parameters. That cannot fail
 * or ask for more, so it needs no chain of requests and finds the scope only once. `known` has the plans of its needs.
 */
function quietPlan(entry: Entry, known: Map<Entry, Plan | undefined>): Plan | undefined {
  const { plan, needs = [], inert } = entry.declaration;
  if (!plan || !inert || !entry.plain || !entry.alike) return undefined;
  const parts: Plan[] = [];
  for (const need of needs) {
    let part: ScopedPlan | undefined = need ? need.plan?.(need) : () => undefined;
    if (part?.entry) part = quietNeed(part.entry, known);
    if (!part || part.traced) return undefined;
    parts.push(part);
  }
  return plan(entry.target, ...parts);
}

function quietNeed(entry: Entry, known: Map<Entry, Plan | undefined>): Plan | undefined {
  if (known.has(entry)) return known.get(entry);
  const make = quietPlan(entry, known.set(entry, undefined));
  const plan: Plan = () => {
    const kept = quiet.scope!.cell(entry);
    if (!kept.ready) kept.value = make!();
    kept.ready = true;
    return kept.value;
  };
  return known.set(entry, make && plan).get(entry);
}

function builder(entry: Entry): (scope: Scope) => unknown {
  const known = new Map<Entry, Plan | undefined>();
  const make = quietPlan(entry, known);
  if (!make) return buildPlan(entry) ?? (() => build(entry, currentContext()));
  if (!known.size) return make;
  return (scope) => {
    quiet.scope = scope;
    const made = make();
    quiet.scope = undefined;
    return made;
  };
}

/**
 * The plan of a scoped entry. It finds the scope at each call, so it serves them all. How to build the instance is
 * planned at the first miss: scoped entries are shared, and planning ahead would visit one once for each path to it.
 */
export function planScoped(entry: Entry): Plan {
  const { root } = globalState;
  let make: ReturnType<typeof builder> | undefined;
  const plan: ScopedPlan = () => {
    const context = currentContext();
    const { scope } = context;
    if (scope?.container !== root) return instance(entry, context);
    points.watch?.(entry);
    const kept = scope.cell(entry);
    if (kept.ready) return kept.value;
    kept.value = (make ??= builder(entry))(scope);
    kept.ready = true;
    return kept.value;
  };
  // It can fail, and the error names the requests that led to it.
  plan.traced = true;
  plan.entry = entry;
  return plan;
}
