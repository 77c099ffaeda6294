// Values that are put together from the answers of several requests.
import { instance } from "../core/build";
import type { Entry, Obtain, ResolutionContext, Site } from "../core/format-1";
import { entryPlan } from "../core/plan";
import { newEntry } from "../core/registry";
import { globalState } from "../core/global-state";
import { syntheticSite } from "./combinators";

/** A request for this very entry. */
export function siteForEntry(entry: Entry): Site {
  const site = syntheticSite(
    (_site, context, obtain) => obtain(entry, context),
    () => (entry.container === globalState.root && !entry.container.disposed ? entryPlan(entry) : undefined),
  );
  site.entry = entry;
  return site;
}

/**
 * Serves `parts`, and gives what `make` makes of their values. An async request must wait for the parts first. It
 * already waits for the needs of any entry, so it is given an entry that needs them. That has no name, and shows in no
 * chain.
 */
export function assemble(
  parts: Site[],
  context: ResolutionContext,
  obtain: Obtain,
  make: (values: unknown[]) => unknown,
): unknown {
  if (obtain === instance) return make(parts.map((part) => part.take(part, context, obtain)));
  const declaration = { name: "", file: "", types: [], needs: parts };
  const registration = { declaration, options: {}, target: make, create: make, alike: true };
  return obtain(newEntry(registration, context.container), context);
}
