import { build, instance } from "../core/build";
import { points } from "../core/extension-points";
import type { Cell, Container, Entry, Place, Plan } from "../core/format-1";
import { buildPlan } from "../core/plan";
import { here, within, world } from "../core/world";

/**
 * The plan of a scoped entry. It finds the scope at each call, so it serves them all. How to build the instance is
 * planned at the first miss: scoped entries are shared, and planning ahead would visit one once for each path to it.
 */
export function planScoped(entry: Entry): Plan {
  const { root } = world;
  let make: Plan | undefined;
  const plan: Plan = () => {
    const place = here();
    const { scope } = place;
    if (scope?.container !== root) return instance(entry, place);
    points.watch?.(entry);
    const kept = scope.cell(entry);
    if (kept.ready) return kept.value;
    make ??= buildPlan(entry) ?? (() => build(entry, here()));
    kept.value = make();
    kept.ready = true;
    return kept.value;
  };
  // It can fail, and the error names the requests that led to it.
  plan.traced = true;
  return plan;
}

function moved({ scope, chain, task }: Place, container: Container): Place {
  return { container, scope, chain, task };
}

/** The whole scope shares the instance, so a container entered inside the scope must not leak its injectables into it. */
function placeFor(entry: Entry, place: Place): Place {
  const { container } = place.scope!;
  if (container === place.container) return place;
  for (let level: Container | undefined = container; level; level = level.parent) {
    if (level === entry.container) return moved(place, container);
  }
  return moved(place, entry.container);
}

/** Where a scoped entry's instance is kept, and where it is built. `place` has a scope. */
export function scopedHome(entry: Entry, place: Place): [Cell, Place] {
  return [place.scope!.cell(entry), placeFor(entry, place)];
}

export function buildScoped(entry: Entry, place: Place): unknown {
  const home = placeFor(entry, place);
  return within(home, () => build(entry, home));
}
