import type { InjectableOptions } from "../api/types";
import { siteForEntry } from "../requests/assembly";
import { declareFunction } from "../declarations/declare";
import { extend } from "../core/join";
import type { Container, Declaration, Entry, Query, Registration } from "../core/format-1";
import { entriesByKey, innermost, lookUp } from "../core/registry";
import { passes } from "../core/selection";
import {
  derive,
  enableOpenRegistrations,
  hasOwnKey,
  isOpenKey,
  merged,
  openKey,
  makeOpen,
  openRegistrationOf,
} from "../open-registrations/open-registrations";

/** An alias's registration. It is a transient that hands on the target's instance, so the lifetime is the target's. */
function aliasRegistration(alias: Entry, target: Entry): Registration {
  const { declaration, options: own } = openRegistrationOf(alias);
  const { qualifier, namespace, group, primary, fallback, order, meta } = target.options;
  const set = Object.entries(own).filter(([, value]) => value !== undefined);
  const { callable, typeArguments } = target.declaration;
  return {
    declaration: {
      ...declaration,
      alias: undefined,
      needs: [siteForEntry(target)],
      callable,
      typeArguments,
      inert: true,
      plan: (_target, get) => () => get(),
    },
    options: {
      qualifier,
      namespace,
      group,
      primary,
      fallback,
      order,
      meta,
      ...Object.fromEntries(set),
      dispose: false,
    },
    target: target.target,
    create: ([value]) => value,
    alike: true,
  };
}

/** The aliases whose targets are being looked up. Two may name each other. */
const following = /* @__PURE__ */ new Set<Entry>();

function entriesOf(alias: Entry, asked: Container, { keeps }: Query): Entry[] {
  if (following.has(alias)) return [];
  following.add(alias);
  try {
    const id = openRegistrationOf(alias).declaration.alias;
    const find = (namespace?: string): Entry[] =>
      lookUp(asked, { id, options: { namespace }, keeps: keeps && ((entry) => keeps(aliased(entry))) });
    const aliased = (target: Entry): Entry => derive(target, alias, () => aliasRegistration(alias, target));
    const { namespace } = alias.options;
    const near = find(namespace);
    return (near.length || namespace === undefined ? near : find()).map(aliased);
  } finally {
    following.delete(alias);
  }
}

/** Whether a request would get an alias's target anyway. */
function matchesItself(entry: Entry, query: Query): boolean {
  const { id, options, keeps } = query;
  const target = innermost(entry);
  if (hasOwnKey(entry, query) || keeps?.(target) === false) return false;
  return (id === undefined || target.declaration.types.includes(id)) && passes(target, options);
}

/** Keeps one entry for each injectable. An alias replaces its target only where it makes that primary. */
function oncePerTarget(entries: readonly Entry[], query: Query): Entry[] {
  const byTarget = new Map<Entry, Map<string | undefined, Entry>>();
  for (const entry of entries) {
    const target = innermost(entry);
    const byKey = byTarget.get(target) ?? new Map<string | undefined, Entry>();
    const key = query.keyed ? entry.options.qualifier : undefined;
    const rival = byKey.get(key) ?? (matchesItself(entry, query) ? target : undefined);
    if (!rival || (entry.options.primary && !rival.options.primary)) byTarget.set(target, byKey.set(key, entry));
  }
  return [...byTarget.values()].flatMap((byKey) => [...byKey.values()]);
}

function collect(query: Query, container: Container, indexed: Entry[]): Entry[] | undefined {
  const { id, options } = query;
  if (isOpenKey(id)) return undefined;
  const ids = options.was ? [id, options.was] : [id];
  const aliases = new Set(ids.flatMap((key) => entriesByKey(container, openKey("Alias", key))));
  const entries = [...aliases]
    .flatMap((alias) => entriesOf(alias, query.container ?? container, query))
    .filter((entry) => passes(entry, options));
  if (!entries.length) return undefined;

  const taken = oncePerTarget(entries, query);
  const replaced = new Set(taken.filter((entry) => !hasOwnKey(entry, query)).map(innermost));
  const others = indexed.filter((entry) => !replaced.has(entry));
  return merged(container, others, taken);
}

function register(entry: Entry): void {
  const { alias, types } = entry.declaration;
  if (alias) makeOpen(entry, [openKey("Alias"), ...types.map((id) => openKey("Alias", id))]);
}

/** Registers what provides `declaration.alias` under `declaration.types` too. */
export function declareAlias(declaration: Declaration, options?: InjectableOptions): void {
  enableOpenRegistrations();
  extend("register", "aliases", register, 1);
  extend("collect", "aliases", collect, 1);
  declareFunction(declaration, () => undefined, options);
}
