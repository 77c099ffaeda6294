import { extend } from "../core/extension-points";
import type { Container, Entry, Query } from "../core/format-1";
import { filedUnder, innermost, ownMatches } from "../core/registry";
import { world } from "../core/world";
import { wildTypes } from "./loose-types";
import { enableMatching, hasOwnKey, merged, shelfId, unshelve } from "./shelf";

function collect(query: Query, container: Container, filed: Entry[]): Entry[] | undefined {
  if (!query.many || !world.wildcards!.has(query.id!)) return undefined;
  const fitting = filedUnder(container, undefined, query.options.qualifier).filter(
    ({ declaration }) => !declaration.shelved && wildTypes(query, declaration.types).length,
  );
  const aliasTypes = filedUnder(container, shelfId("Alias")).flatMap((alias) => unshelve(alias).declaration.types);
  const listed = new Set([...fitting, ...filed]);
  const isNew = (entry: Entry): boolean =>
    entry.inner !== undefined &&
    query.keeps?.(entry) !== false &&
    (!listed.has(innermost(entry)) || hasOwnKey(entry, query));
  const aliased = [...new Set(wildTypes(query, aliasTypes))].flatMap((id) =>
    ownMatches(container, { ...query, id, many: false, keeps: isNew }),
  );
  return merged(container, filed, [...fitting, ...aliased]);
}

/** Makes a list of `id` match each type that fits `template` too. Gives `id`. */
export function wildcard(id: string, template: string): string {
  if (template === id) return id;
  enableMatching();
  (world.wildcards ??= new Map()).set(id, template);
  extend("collect", "wildcards", collect, 2);
  return id;
}
