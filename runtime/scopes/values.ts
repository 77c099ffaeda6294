import { failure, queryName } from "../core/errors";
import { OVERRIDE } from "../core/format-1";
import type { Entry, Place, Site } from "../core/format-1";
import { newEntry, readyValue } from "../core/registry";
import { passes } from "../core/selection";
import { changed, here, world } from "../core/world";
import { outOfScope } from "./scoped";

/** The values of the nearest scope that has a match, else what the container found. */
function supply(site: Site, place: Place, found: Entry[]): Entry[] {
  const { id, options } = site;
  if (!world.supplied!.has(id)) return found;
  site.volatile = true;
  // An override is meant to replace the value, as it does any other match.
  if (found[0]?.declaration.file === OVERRIDE) return found;
  for (let { scope } = place; scope; scope = scope.parent) {
    const values = scope.values?.filter(
      (entry) => (!id || entry.declaration.types.includes(id)) && passes(entry, options),
    );
    if (!values?.length) continue;
    if (!scope.disposed) return values;
    throw failure("disposed", queryName(site), `${queryName(site)} was asked for after its scope was disposed.`);
  }
  return found;
}

function unsupplied(site: Site, place: Place): Error | undefined {
  const { qualifier } = site.options;
  const known = world.supplied!.has(site.id) && (qualifier === undefined || world.suppliedQualifiers!.has(qualifier));
  return known && !place.scope ? outOfScope(queryName(site), place) : undefined;
}

/** Qualifiers can be data, so only so many are remembered. The rest get `not-found` in place of `no-scope`. */
const MAX_QUALIFIERS = 1000;

/** Requests for a type leave their plans the first time it is announced. After that no scope disturbs another. */
export function announce(types: readonly string[], qualifier?: string): void {
  world.supply ??= supply;
  world.unsupplied ??= unsupplied;
  const supplied = (world.supplied ??= new Set());
  const qualifiers = (world.suppliedQualifiers ??= new Set());
  const before = supplied.size;
  for (const id of types) supplied.add(id);
  if (qualifier !== undefined) {
    supplied.add(undefined);
    if (qualifiers.size < MAX_QUALIFIERS) qualifiers.add(qualifier);
  }
  if (supplied.size > before) changed(world.root);
}

export function scopedValue(
  { name, types }: { readonly name: string; readonly types: readonly string[] },
  value: unknown,
  { qualifier }: { qualifier?: string } = {},
): void {
  const { scope, container } = here();
  if (!scope) {
    throw failure("no-scope", name, `scopedValue() got ${name} and no scope is open. Call it in withScope().`);
  }
  if (scope.disposed) throw failure("disposed", name, `scopedValue() got ${name} after its scope was disposed.`);
  announce(types, qualifier);

  const entry = newEntry(
    { declaration: { name, types, file: "a scope" }, options: { qualifier }, ...readyValue(value) },
    container,
  );
  const others = scope.values?.filter(
    (old) => old.declaration.types[0] !== types[0] || old.options.qualifier !== qualifier,
  );
  scope.values = [...(others ?? []), entry];
}
