// How overrides take part in lookups, and how the singletons built from them are tracked.
import type { InjectOptions } from "../api/types";
import { exists } from "../conditions/conditional";
import { extend } from "../core/join";
import type { Container, Entry, ResolutionContext, Query, Registration, Site } from "../core/format-1";
import { newEntry, ownMatches } from "../core/registry";
import { passes, preferred } from "../core/selection";
import { chain, invalidate, globalState } from "../core/global-state";
import { withAncestors, plainMatch } from "../containers/containers";
import { isOfType, wildTypes } from "../wildcards/wild-types";

export interface Layer {
  readonly registration: Registration;
  readonly filters: InjectOptions;
  readonly container: Container;
  /** Its entries, by the registration whose options each takes over: a replaced one, or its own. */
  readonly standIns: WeakMap<Registration, Entry>;
  /** The singletons that were built from it. */
  readonly dependents: Set<Entry>;
  /** The injectables whose `when` has read it. */
  conditions?: Set<Entry>;
}

interface Overridden extends Container {
  layers?: Layer[];
}

interface Tainted extends Entry {
  /** The layers that its instance comes from. */
  taints?: Set<Layer>;
  /** The layers that were in force when its `when` was last asked. */
  askedUnder?: readonly Layer[];
}

export function layersOf(container: Overridden): readonly Layer[] {
  return container.layers ?? [];
}

/** The entry that stands in for `replaced`. It is found and sorted as that one was, also by the layers above. */
function standIn(layer: Layer, replaced: Registration): Entry {
  let entry: Tainted | undefined = layer.standIns.get(replaced);
  if (!entry) {
    const { qualifier, namespace, group, primary, order, meta } = replaced.options;
    const options = { qualifier, namespace, group, primary, order, meta };
    entry = newEntry({ ...layer.registration, options }, layer.container);
    entry.taints = new Set([layer]);
    layer.standIns.set(replaced, entry);
  }
  return entry;
}

function apply(layer: Layer, query: Query, found: Entry[]): Entry[] {
  const { id, options } = query;
  const { registration, filters } = layer;
  // `was` is the id of the type as it is written, where that differs from the canonical one.
  const { types, was } = registration.declaration as Registration["declaration"] & { was?: string };
  const [type] = types;
  // A request for a type that the stand-in lacks keeps the real injectable.
  if (type !== undefined && !isOfType(query, types)) return found;
  const isType = (other: string): boolean => other === type || other === was;
  const replaced = found.filter(
    (entry) => (type === undefined || entry.declaration.types.some(isType)) && passes(entry, filters),
  );
  if (!replaced.length) {
    const named =
      type === undefined ? options.qualifier !== undefined : isType(id ?? type) || wildTypes(query, [type]).length > 0;
    return named && passes(registration, options) ? preferred([...found, standIn(layer, registration)]) : found;
  }
  const kept = replaced.find((entry) => entry.options.primary) ?? replaced[0];
  return found.flatMap((entry) => (entry === kept ? standIn(layer, kept) : replaced.includes(entry) ? [] : entry));
}

/** For each `when` that is running, the layers that it has read. */
const readings = /* @__PURE__ */ new Map<Entry, Set<Layer>>();

/** Marks each singleton under construction, and each `when` that is running, as depending on `layer`. */
function taint(layer: Layer): void {
  for (const read of readings.values()) read.add(layer);
  for (const entry of chain() as Tainted[]) {
    if (!entry.options.singleton) continue;
    layer.dependents.add(entry);
    (entry.taints ??= new Set()).add(layer);
  }
}

function spreadTaints(used: Tainted): void {
  // A singleton that is about to be built may bear the marks of an attempt that failed.
  if (used.options.singleton && !used.ready && !used.pending && !used.busy) used.taints = undefined;
  used.taints?.forEach(taint);
}

function layersAbove(container: Container): Layer[] {
  return withAncestors(container).flatMap(layersOf);
}

/** A request also depends on a layer that has decided whether one of its candidates exists. */
function spreadConditions({ id, options }: Site, { container }: ResolutionContext): undefined {
  const isCandidate = (entry: Entry): boolean =>
    (id === undefined || entry.declaration.types.includes(id)) && passes(entry, options);
  for (const layer of layersAbove(container)) if ([...(layer.conditions ?? [])].some(isCandidate)) taint(layer);
}

/** Asks a `when` under the overrides that it has not seen. If it reads none, its earlier answer stays. */
function askAgain(entry: Tainted): boolean {
  const layers = layersAbove(entry.container);
  const earlier = entry.exists;
  const isCurrent = earlier !== undefined && layers.every((layer) => entry.askedUnder?.includes(layer));
  if (isCurrent || !layers.length || readings.has(entry)) return exists(entry);
  const read = new Set<Layer>();
  readings.set(entry, read);
  entry.exists = undefined;
  try {
    exists(entry);
    entry.askedUnder = layers;
  } finally {
    readings.delete(entry);
    if (!read.size) entry.exists = earlier ?? entry.exists;
  }
  for (const layer of read) (layer.conditions ??= new Set()).add(entry);
  return entry.exists!;
}

export function pushLayer(container: Overridden, registration: Registration, filters: InjectOptions): Layer {
  const layer: Layer = {
    registration,
    filters,
    container,
    standIns: new WeakMap(),
    dependents: new Set(),
  };
  if (!container.layers) {
    const base = plainMatch(container);
    container.match = (query) =>
      layersOf(container).reduce(
        (found, next) => apply(next, query, found),
        base?.(query) ?? preferred(ownMatches(container, query)),
      );
  }
  container.layers = [...layersOf(container), layer];
  extend("watch", "overrides", spreadTaints);
  extend("admit", "overrides", askAgain, -1);
  extend("answer", "overrides", spreadConditions);
  // A plan would hide who uses the override. Other containers have no plans.
  if (container === globalState.root) globalState.unplanned++;
  invalidate(container);
  return layer;
}

export function removeLayer(container: Overridden, layer: Layer): void {
  if (!container.layers?.includes(layer)) return;
  container.layers = container.layers.filter((other) => other !== layer);
  if (!container.layers.length) {
    if (!container.disposed) container.match = plainMatch(container);
    container.layers = undefined;
  }
  for (const entry of layer.dependents as Set<Tainted>) {
    if (!entry.taints?.has(layer)) continue;
    dropInstance(entry);
    invalidate(entry.container);
  }
  for (const entry of layer.conditions ?? []) {
    entry.exists = undefined;
    invalidate(entry.container);
  }
  if (container === globalState.root) globalState.unplanned--;
  invalidate(container);
}

/** Forgets a singleton's instance. Its container still owns it, and disposes it in the end. */
export function dropInstance(entry: Tainted): void {
  if (entry.create) Object.assign(entry, { ready: false, value: undefined, pending: undefined, taints: undefined });
}
