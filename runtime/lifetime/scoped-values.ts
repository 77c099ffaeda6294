import { outOfScope } from "../core/build";
import { failure, queryName } from "../core/errors";
import { OVERRIDE } from "../core/model";
import type { Entry, Place, Site } from "../core/model";
import { newEntry } from "../core/registry";
import { passes } from "../core/selection";
import { changed, here, world } from "../core/world";

/** The values of the nearest scope that has a match, else what the container found. */
function supply(site: Site, place: Place, found: Entry[]): Entry[] {
  const { id, options } = site;
  if (!world.supplied!.has(id)) return found;
  site.volatile = true;
  // An override is meant to replace the value, as it does any other match.
  if (found[0]?.declaration.file === OVERRIDE) return found;
  for (let { scope } = place; scope; scope = scope.parent) {
    if (scope.disposed) {
      if (found.length) return found;
      throw failure("disposed", queryName(site), `${queryName(site)} was asked for after its scope was disposed.`);
    }
    const values = scope.values?.filter(
      (entry) => (!id || entry.declaration.types.includes(id)) && passes(entry, options),
    );
    if (values?.length) return values;
  }
  const onlyInScope = id !== undefined && options.qualifier === undefined && !options.optional && !site.exact;
  if (onlyInScope && !found.length && !place.scope && !world.resolve) throw outOfScope(queryName(site), place);
  return found;
}

/** Requests for a type leave their plans the first time a scope supplies it. After that no scope disturbs another. */
function announce(key: string | undefined): void {
  if (world.supplied!.has(key)) return;
  world.supplied!.add(key);
  changed(world.root);
}

export function scopedValue(
  { name, types }: { readonly name: string; readonly types: readonly string[] },
  value: unknown,
  { qualifier }: { qualifier?: string } = {},
): void {
  const { scope, container } = here();
  if (!scope)
    throw failure("no-scope", name, `scopedValue() got ${name} and no scope is open. Call it in withScope().`);
  if (scope.disposed) throw failure("disposed", name, `scopedValue() got ${name} after its scope was disposed.`);
  world.supply ??= supply;
  world.supplied ??= new Set();
  types.forEach(announce);
  if (qualifier !== undefined) announce(undefined);

  const entry = newEntry(
    { declaration: { name, types, file: "a scope" }, options: { qualifier }, target: value },
    container,
  );
  const others = scope.values?.filter(
    (old) => old.declaration.types[0] !== types[0] || old.options.qualifier !== qualifier,
  );
  scope.values = [...(others ?? []), entry];
}
