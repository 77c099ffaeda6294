import { build } from "../core/build";
import { failure } from "../core/errors";
import type { Cell, Container, Entry, Place, Scope } from "../core/model";
import { within } from "../core/world";

function cellOf(scope: Scope, entry: Entry): Cell {
  if (scope.disposed) {
    const { name } = entry.declaration;
    throw failure("disposed", name, `${name} was asked for after its scope was disposed. Await all work in the scope.`);
  }
  const cells = (scope.cells ??= new Map<Entry, Cell>());
  let cell = cells.get(entry);
  if (!cell) cells.set(entry, (cell = { ready: false, value: undefined, pending: undefined }));
  return cell;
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
  return [cellOf(place.scope!, entry), placeFor(entry, place)];
}

export function scopedInstance(entry: Entry, place: Place): unknown {
  const cell = cellOf(place.scope!, entry);
  if (!cell.ready) {
    const home = placeFor(entry, place);
    cell.value = home === place ? build(entry, place) : within(home, () => build(entry, home));
    cell.ready = true;
  }
  return cell.value;
}
