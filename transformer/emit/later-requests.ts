// The requests of an injectable's own code. Its disposer may be the first to make one, so the runtime disposes what they
// can get after the injectable.
import type { Declared } from "../model/changes/rewrites";
import { isTemplate, shapesIn } from "../model/facts/shape-walks";

/** Type ids, and `?name` for a qualifier alone. */
export function laterRequests({ later = [] }: Declared): string[] {
  const ids = later.flatMap(shapesIn).flatMap((part) => {
    if (part.kind !== "request" && part.kind !== "list") return [];
    if (part.id === undefined) return part.options.qualifier === undefined ? [] : `?${part.options.qualifier}`;
    return (part.all ?? [part.id]).filter((id) => !isTemplate(id));
  });
  return [...new Set(ids)];
}
