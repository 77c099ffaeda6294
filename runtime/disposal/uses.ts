// The dependencies between entries, which decide the order of disposal. Declarations tell most of them. The rest is
// recorded as it happens, from the first lazy request or Provider on: until then the order of construction is right.
import { leavesOf } from "../requests/combinators";
import { points } from "../core/extension-points";
import { extend } from "../core/join";
import { RESOLVER } from "../core/format-1";
import type { Container, Entry, Query, Site } from "../core/format-1";
import { entriesByKey, lookUp } from "../core/registry";
import { passes, single } from "../core/selection";
import { globalState } from "../core/global-state";

/** Rises with each use that is recorded. */
export let usesEpoch = 0;

export function noteUse(asker: Entry | undefined, entry: Entry): void {
  // An ancestor's entry must not keep a child container alive.
  if (asker?.container !== entry.container || asker.uses?.has(entry)) return;
  // The values of scopes and the answers of resolvers are new entries each time.
  if (entry.create ? entry.declaration.file === RESOLVER : !entry.options.dispose) return;
  (asker.uses ??= new Set()).add(entry);
  usesEpoch++;
}

/** Qualifiers can be data, so only so many are remembered for one asker. */
const MAX_WANTS = 100;

/** Notes what a Provider of `asker` asks for. What answers that is only known at the end. */
export function noteWant(asker: Entry, site: Site): void {
  for (const { id, options, many, ancestry } of leavesOf(site)) {
    const wants = (asker.wants ??= new Map());
    const key = `${id} ${options.qualifier} ${options.namespace} ${options.group}`;
    if (wants.has(key) || wants.size >= MAX_WANTS) continue;
    wants.set(key, { id, options, many, ancestry });
    points.defer?.(asker, wants.get(key));
    usesEpoch++;
  }
}

function watchUse(entry: Entry): void {
  noteUse(globalState.stack.at(-1), entry);
}

/** Marks a request as one that is served after its asker is built. */
export function defer(site: Site): void {
  extend("watch", "uses", watchUse);
  for (const leaf of leavesOf(site)) leaf.deferred = true;
}

function indexedUpwards(container: Container | undefined, id: string | undefined, qualifier?: string): Entry[] {
  return container
    ? [...entriesByKey(container, id, qualifier), ...indexedUpwards(container.parent, id, qualifier)]
    : [];
}

/** All that a query may get. It runs no `when`: an injectable that has not been asked may exist. */
export function answers(container: Container, { id, options, many, ancestry }: Query): Entry[] {
  if (id === undefined && options.qualifier === undefined) return [];
  const candidates = indexedUpwards(container, id, options.qualifier).filter((entry) => passes(entry, options));
  try {
    if (!candidates.some((entry) => entry.options.when && entry.exists === undefined)) {
      return lookUp(container, { id, options, many, ancestry });
    }
  } catch {
    // The request itself would fail.
  }
  return candidates.map((entry) => container.copies?.get(entry) ?? entry);
}

/** The entries whose instances an entry was given, or holds a lazy proxy or a Provider of. */
export function heldBy(entry: Entry, container: Container): Entry[] {
  const taken = (site: Site): Entry[] => {
    if (site.always) return site.entry ? [site.entry] : [];
    const found = answers(container, site).filter((other) => other !== entry);
    const one = site.many ? undefined : single(found);
    return one ? [one] : found;
  };
  const needs = (entry.declaration.needs ?? []).flatMap(leavesOf).flatMap(taken);
  const wants = [...(entry.wants?.values() ?? [])].flatMap((query) => answers(container, query));
  return [...needs, ...(entry.uses ?? []), ...wants];
}

/** What an entry's code may ask for at any time, in a method or a disposer. The filters are not known. */
export function requestedBy(entry: Entry, container: Container): Entry[] {
  return (entry.declaration.asks ?? []).flatMap((key) => {
    const [id, qualifier] = key[0] === "?" ? [undefined, key.slice(1)] : [key, undefined];
    const named = indexedUpwards(container, id, qualifier).filter(({ options }) => options.namespace !== undefined);
    return [...answers(container, { id, options: { qualifier }, many: true }), ...named];
  });
}
