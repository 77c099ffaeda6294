import { build } from "../core/build";
import { failure } from "../core/errors";
import type { Cell, Container, Entry, Place, Scope } from "../core/model";
import { within } from "../core/world";

export function cell(this: Scope, entry: Entry): Cell {
  if (this.disposed) {
    const { name } = entry.declaration;
    throw failure("disposed", name, `${name} was asked for after its scope was disposed. Await all work in the scope.`);
  }
  const cells = (this.cells ??= new Map<Entry, Cell>());
  let found = cells.get(entry);
  if (!found) cells.set(entry, (found = { ready: false, value: undefined, pending: undefined }));
  return found;
}

/** The whole scope shares the instance, so a container entered inside the scope must not leak its injectables into it. */
function placeFor(entry: Entry, place: Place): Place {
  const { container } = place.scope!;
  if (container === place.container) return place;
  for (let level: Container | undefined = container; level; level = level.parent) {
    if (level === entry.container) return { ...place, container };
  }
  return { ...place, container: entry.container };
}

/** Where a scoped entry's instance is kept, and where it is built. `place` has a scope. */
export function scopedHome(entry: Entry, place: Place): [Cell, Place] {
  return [place.scope!.cell(entry), placeFor(entry, place)];
}

export function buildScoped(entry: Entry, place: Place): unknown {
  const home = placeFor(entry, place);
  return within(home, () => build(entry, home));
}
