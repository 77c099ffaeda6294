import type { Entry, Site } from "../core/format-1";
import { filedUnder } from "../core/registry";
import { world } from "../core/world";
import { combine } from "../asking/combinators";
import { noteUse, recordUses } from "../disposal/uses";

/** Notes all that `asker` may come to get from a Provider, for the order of disposal. It runs no `when`. */
function mayUse(asker: Entry, site: Site): void {
  if (site.parts) return site.parts.forEach((part) => mayUse(asker, part));
  for (const entry of filedUnder(asker.container, site.id, site.options.qualifier)) noteUse(asker, entry);
}

/** A function that makes the request at each call, in the container and scope of that call. */
export function provider(inner: Site): Site {
  recordUses();
  const provide = (): unknown => inner.get();
  const give = (): unknown => provide;
  const take = (): unknown => {
    for (const asker of world.stack) mayUse(asker, inner);
    return provide;
  };
  return combine([inner], take, () => give);
}
