import { instance } from "../core/build";
import { failure, outOfScope, queryName } from "../core/errors";
import { extend } from "../core/join";
import { OVERRIDE, SCOPE } from "../core/format-1";
import type { Declaration, Entry, ResolutionContext, Plan, Scope, Site } from "../core/format-1";
import { passes } from "../core/selection";
import { invalidate, currentContext, globalState } from "../core/global-state";
import { disposedError } from "../disposal/errors";
import { enableTracing } from "../tracing/stacked";

function isSupplied(site: Site): boolean {
  const { was } = site.options;
  return globalState.supplied!.has(site.id) || (was !== undefined && globalState.supplied!.has(was));
}

function fits(entry: Entry, site: Site): boolean {
  const { types } = entry.declaration;
  return (!site.id || types.includes(site.id) || types.includes(site.options.was!)) && passes(entry, site.options);
}

/** The request itself takes the general path, but what needs it can still have a plan. */
function planSupplied(site: Site): Plan {
  enableTracing();
  return Object.assign(() => site.take(site, currentContext(), instance), { traced: true });
}

/** The values of the nearest scope that has a match, else what the container found. */
function supply(site: Site, context: ResolutionContext, found: Entry[]): Entry[] {
  if (!isSupplied(site)) return found;
  site.volatile = true;
  site.plan &&= planSupplied;
  // An override is meant to replace the value, as it does any other match.
  if (found[0]?.declaration.file === OVERRIDE) return found;
  for (let { scope } = context; scope; scope = scope.parent) {
    const values = scope.values?.filter((entry) => fits(entry, site));
    if (!values?.length) continue;
    if (!scope.disposed) return values;
    throw disposedError(queryName(site), `${queryName(site)} was asked for after its scope was disposed.`, scope);
  }
  return found;
}

function unsupplied(site: Site, context: ResolutionContext): Error | undefined {
  const { qualifier } = site.options;
  const known = isSupplied(site) && (qualifier === undefined || globalState.suppliedQualifiers!.has(qualifier));
  return known && !context.scope ? outOfScope(queryName(site), context) : undefined;
}

/** Qualifiers can be data, so only so many are remembered. The rest get `not-found` in place of `no-scope`. */
const MAX_QUALIFIERS = 1000;

/** Requests for a type leave their plans the first time it is announced. After that no scope disturbs another. */
export function announceScopedTypes(types: readonly string[], qualifier?: string): void {
  extend("answer", "scopes", supply);
  extend("explain", "scopes", unsupplied);
  const supplied = (globalState.supplied ??= new Set());
  const qualifiers = (globalState.suppliedQualifiers ??= new Set());
  const before = supplied.size;
  for (const id of types) supplied.add(id);
  if (qualifier !== undefined) {
    supplied.add(undefined);
    if (qualifiers.size < MAX_QUALIFIERS) qualifiers.add(qualifier);
  }
  if (supplied.size > before) invalidate(globalState.root);
}

/** Gives a scope a value of an announced type, in place of the one that has the same type and qualifier. */
export function setScopedValue(scope: Scope, declaration: Declaration, value: unknown, qualifier?: string): void {
  const entry = { container: scope.container, declaration, options: { qualifier }, target: value, ready: true, value };
  const values = (scope.values ??= []);
  const at = values.findIndex(
    (old) => old.declaration.types[0] === declaration.types[0] && old.options.qualifier === qualifier,
  );
  if (at >= 0) values.splice(at, 1);
  values.push(entry);
}

export function scopedValue(
  { name, types }: { readonly name: string; readonly types: readonly string[] },
  value: unknown,
  { qualifier }: { qualifier?: string } = {},
): void {
  const { scope } = currentContext();
  if (!scope) {
    const fix = globalState.unfollowed?.() ?? "Call it in withScope().";
    throw failure("no-scope", name, `scopedValue() got ${name} and no scope is open. ${fix}`);
  }
  if (scope.disposed) throw disposedError(name, `scopedValue() got ${name} after its scope was disposed.`, scope);
  announceScopedTypes(types, qualifier);
  // It belongs to its maker, even when a factory passes it on.
  if (Object(value) === value) globalState.claimed.add(value as object);
  setScopedValue(scope, { name, types, file: SCOPE }, value, qualifier);
}
