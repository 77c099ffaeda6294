import type { Entry, Owner } from "../core/format-1";

/** An entry and all that it uses, directly or not. */
function reach(entry: Entry): Set<Entry> {
  const reached = new Set([entry]);
  for (const next of reached) {
    // A singleton leads to nothing scoped, so a scope's disposal need not walk the whole graph.
    if (next.options.singleton && entry.options.scoped) continue;
    next.uses?.forEach((used) => reached.add(used));
  }
  return reached;
}

/**
 * What comes through a lazy proxy or a Provider is built after its dependent. This puts each instance back behind all
 * that it uses. The members of a cycle keep their order of construction, which honours the eager edges among them.
 */
export function sortDependenciesFirst(owned: Owner["owned"]): void {
  const reaches = new Map<Entry, Set<Entry>>();
  for (const { entry } of owned) if (!reaches.has(entry)) reaches.set(entry, reach(entry));

  const rank = new Map<Entry, number>();
  const visit = (entry: Entry): void => {
    if (rank.has(entry)) return;
    const used = reaches.get(entry)!;
    for (const [other, usedByOther] of reaches) if (used.has(other) && !usedByOther.has(entry)) visit(other);
    rank.set(entry, rank.size);
  };
  for (const entry of reaches.keys()) visit(entry);
  owned.sort((a, b) => rank.get(a.entry)! - rank.get(b.entry)!);
}
