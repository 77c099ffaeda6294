// Values that are put together from the answers of several requests.
import { instance } from "../core/build";
import type { Entry, Obtain, Place, Site } from "../core/format-1";
import { entryPlan } from "../core/plan";
import { newEntry } from "../core/registry";
import { world } from "../core/global-state";
import { standalone } from "./combinators";

/** A request for this very entry. */
export function fixed(entry: Entry): Site {
  const site = standalone(
    (_site, place, obtain) => obtain(entry, place),
    () => (entry.container === world.root && !entry.container.disposed ? entryPlan(entry) : undefined),
  );
  site.entry = entry;
  return site;
}

/**
 * Serves `parts`, and gives what `make` makes of their values. An async request may have to wait for them first. It
 * does that for the needs of any entry, so it is given one, which has no name and so shows in no chain.
 */
export function assemble(parts: Site[], place: Place, obtain: Obtain, make: (values: unknown[]) => unknown): unknown {
  if (obtain === instance) return make(parts.map((part) => part.take(part, place, obtain)));
  const declaration = { name: "", file: "", types: [], needs: parts };
  const registration = { declaration, options: {}, target: make, create: make, alike: true };
  return obtain(newEntry(registration, place.container), place);
}
