// Where a scoped instance is built.
import { build } from "../core/build";
import type { Cell, Container, Entry, Place } from "../core/format-1";
import { within } from "../core/global-state";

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
