import type { Container, Entry, Place, World } from "./format-1";

export function newContainer(parent?: Container): Container {
  return { parent, entries: new Map(), loaded: new Map(), owned: [], epoch: 0 };
}

function sharedWorld(): World {
  const root = newContainer();
  return ((globalThis as Record<symbol, World | undefined>)[Symbol.for("typewire.1")] ??= {
    root,
    place: { container: root },
    // Inherited, so that tracing/marks.ts can add a getter. To replace a field by one would slow all access to this object.
    __proto__: { stack: [] },
    unplan: [],
    modules: new Map(),
    claimed: new WeakSet(),
    unplanned: 0,
  } as unknown as World);
}

/** All state. It hangs on a global symbol, so that two copies of the runtime share one registry. */
export const world: World = /* @__PURE__ */ sharedWorld();

export function here(): Place {
  return world.storage?.getStore() ?? world.place;
}

export function within<R>(place: Place, body: () => R): R {
  if (world.storage) return world.storage.run(place, body);
  const outer = world.place;
  world.place = place;
  try {
    return body();
  } finally {
    world.place = outer;
  }
}

/** The injectables under construction, from the first request on. An entry with no name is no injectable. */
export function chain(place: Place = here()): Entry[] {
  return [...new Set([...(place.chain ?? []), ...world.stack])].filter((entry) => entry.declaration.name);
}

/** Voids every cached lookup that involves `container`. Plans exist only for the root. */
export function changed(container: Container): void {
  container.epoch++;
  if (container === world.root) while (world.unplan.length) world.unplan.pop()!();
}

/** Has `watcher` told of each entry whose instance a request is about to get, from now on. */
export function watch(name: string, watcher: (entry: Entry) => void): void {
  if (!world.watchers?.[name]) world.watchers = { [name]: watcher };
}
