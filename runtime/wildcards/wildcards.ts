import { extend } from "../core/join";
import type { Container, Entry, Query } from "../core/format-1";
import { entriesByKey, innermost, ownMatches } from "../core/registry";
import { globalState } from "../core/global-state";
import { wildTypes } from "./wild-types";
import {
  enableOpenRegistrations,
  hasOwnKey,
  merged,
  openKey,
  openRegistrationOf,
} from "../open-registrations/open-registrations";

/**
 * The last scan for each wildcard. It is kept by a container's index, which is dropped when an entry leaves and only
 * grows until then.
 */
const scans = /* @__PURE__ */ new WeakMap<object, Map<string, { size: number; fitting: Entry[] }>>();

/** The container's own entries that only the wildcard matches. Each new child would have its parent scanned again. */
function fittingIn(container: Container, query: Query): Entry[] {
  const { index, entries } = container;
  const known = scans.get(index!) ?? new Map<string, { size: number; fitting: Entry[] }>();
  let scan = known.get(query.id!);
  if (scan?.size !== entries.size) {
    const fits = ({ declaration }: Entry): boolean =>
      !declaration.shelved && wildTypes(query, declaration.types).length > 0;
    scan = { size: entries.size, fitting: [...entries.values()].filter(fits) };
    scans.set(index!, known.set(query.id!, scan));
  }
  const { qualifier } = query.options;
  return qualifier === undefined ? scan.fitting : scan.fitting.filter(({ options }) => options.qualifier === qualifier);
}

function collect(query: Query, container: Container, indexed: Entry[]): Entry[] | undefined {
  if (!query.many || !globalState.wildcards!.has(query.id!)) return undefined;
  const aliasTypes = entriesByKey(container, openKey("Alias")).flatMap(
    (alias) => openRegistrationOf(alias).declaration.types,
  );
  const fitting = fittingIn(container, query);
  const listed = new Set([...fitting, ...indexed]);
  const isNew = (entry: Entry): boolean =>
    entry.inner !== undefined &&
    query.keeps?.(entry) !== false &&
    (!listed.has(innermost(entry)) || hasOwnKey(entry, query));
  const aliased = [...new Set(wildTypes(query, aliasTypes))].flatMap((id) =>
    ownMatches(container, { ...query, id, many: false, keeps: isNew }),
  );
  return merged(container, indexed, [...fitting, ...aliased]);
}

/** Makes a list of `id` match each type that fits `template` too. Gives `id`. */
export function wildcard(id: string, template: string): string {
  if (template === id) return id;
  enableOpenRegistrations();
  (globalState.wildcards ??= new Map()).set(id, template);
  extend("collect", "wildcards", collect, 2);
  return id;
}
