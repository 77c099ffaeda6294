// How overrides take part in lookups, and how the singletons built from them are tracked.
import type { InjectOptions } from "../api/types";
import type { Container, Entry, Query, Registration } from "../core/model";
import { newEntry, ownMatches } from "../core/registry";
import { passes, preferred } from "../core/selection";
import { chain, changed, world } from "../core/world";

export interface Layer {
  readonly registration: Registration;
  readonly filters: InjectOptions;
  /** Its own entry, and the same as a primary one for when it replaces a primary. */
  readonly entries: { readonly plain: Entry; readonly primary: Entry };
  /** The singletons that were built from it. */
  readonly dependents: Set<Entry>;
}

interface Overridden extends Container {
  layers?: Layer[];
  /** Its lookup without the layers. */
  baseMatch?: Container["match"];
}

interface Tainted extends Entry {
  /** The layers that its instance comes from. */
  taints?: Set<Layer>;
}

export function layersOf(container: Overridden): readonly Layer[] {
  return container.layers ?? [];
}

function apply({ registration, filters, entries }: Layer, { id, options }: Query, found: Entry[]): Entry[] {
  const [type] = registration.declaration.types;
  // A request for another type of a replaced injectable keeps the real one: the stand-in is not of that type.
  if (id !== undefined && type !== undefined && id !== type) return found;
  const replaced = found.filter(
    (entry) => (type === undefined || entry.declaration.types.includes(type)) && passes(entry, filters),
  );
  if (!replaced.length) {
    const asked = (type !== undefined || options.qualifier !== undefined) && passes(entries.plain, options);
    return asked ? preferred([...found, entries.plain]) : found;
  }
  const standIn = replaced.some((entry) => entry.options.primary) ? entries.primary : entries.plain;
  return found.flatMap((entry) => (entry === replaced[0] ? standIn : replaced.includes(entry) ? [] : entry));
}

/** Marks each singleton under construction as built from the layers that `found` come from. */
function seen(found: readonly Tainted[]): void {
  for (const layer of found.flatMap((entry) => [...(entry.taints ?? [])])) {
    for (const entry of chain() as Tainted[]) {
      if (!entry.options.singleton) continue;
      layer.dependents.add(entry);
      (entry.taints ??= new Set()).add(layer);
    }
  }
}

export function pushLayer(container: Overridden, registration: Registration, filters: InjectOptions): Layer {
  const standIn = (primary: boolean): Tainted =>
    newEntry({ ...registration, options: { ...registration.options, primary } }, container);
  const entries = { plain: standIn(false), primary: standIn(true) };
  const layer: Layer = { registration, filters, entries, dependents: new Set() };
  entries.plain.taints = entries.primary.taints = new Set([layer]);

  if (!container.layers) {
    const base = (container.baseMatch = container.match);
    container.match = (query) =>
      layersOf(container).reduce(
        (found, next) => apply(next, query, found),
        base?.(query) ?? preferred(ownMatches(container, query)),
      );
  }
  container.layers = [...layersOf(container), layer];
  world.seen ??= seen;
  // A plan would hide from `seen` who uses the override. Other containers have no plans.
  if (container === world.root) world.unplanned++;
  changed(container);
  return layer;
}

export function removeLayer(container: Overridden, layer: Layer): void {
  if (!container.layers?.includes(layer)) return;
  container.layers = container.layers.filter((other) => other !== layer);
  if (!container.layers.length) {
    container.match = container.baseMatch;
    container.layers = undefined;
  }
  for (const entry of layer.dependents as Set<Tainted>) if (entry.taints?.has(layer)) dropInstance(entry);
  if (container === world.root) world.unplanned--;
  changed(container);
}

/** Forgets a singleton's instance. Its container still owns it, and disposes it in the end. */
export function dropInstance(entry: Tainted): void {
  if (entry.create) Object.assign(entry, { ready: false, value: undefined, pending: undefined, taints: undefined });
}
