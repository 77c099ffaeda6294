// A copy of the first release has no extension points: it sets a field of the global state for each feature. It may
// load at any time, so until a feature joins a point, loading this file has the points call those fields.
import { points } from "../core/extension-points";
import type { Entry, Points, ResolutionContext, Site } from "../core/format-1";
import { globalState } from "../core/global-state";

/** The fields of the global state that the first release reads and sets in place of joining a point. */
export interface FirstReleaseFields {
  checkScoped?: Points["register"];
  added?: Points["register"];
  exists?: Points["admit"];
  supply?: (site: Site, context: ResolutionContext, found: Entry[]) => Entry[];
  /** Called only if nothing was found. */
  resolve?: (site: Site, context: ResolutionContext) => Entry[];
  unsupplied?: Points["explain"];
  /** Calls the `watchers`. */
  seen?: Points["watch"];
  watchers?: Partial<Record<string, Points["watch"]>>;
  time?: Points["time"];
  planScoped?: Points["plan"];
}

const fields = globalState as FirstReleaseFields;

if (!globalState.joined) {
  Object.assign<Partial<Points>, Partial<Points>>(points, {
    register: (entry) => (fields.checkScoped?.(entry), fields.added?.(entry)),
    admit: (entry) => fields.exists!(entry),
    answer(site, context, found) {
      found = fields.supply?.(site, context, found) ?? found;
      return found.length ? found : fields.resolve?.(site, context);
    },
    explain: (site, context) => fields.unsupplied?.(site, context),
    watch: (entry) => fields.seen?.(entry),
    time: (kind, entry) => fields.time?.(kind, entry),
    plan: (entry) => fields.planScoped?.(entry),
  });
}
