import type { Container, Entry, ResolutionContext, GlobalState } from "./format-1";

export function newContainer(parent?: Container): Container {
  return { parent, entries: new Map(), loaded: new Map(), owned: [], epoch: 0 };
}

function sharedState(): GlobalState {
  const root = newContainer();
  return ((globalThis as Record<symbol, GlobalState | undefined>)[Symbol.for("typewire.1")] ??= {
    root,
    place: { container: root },
    // Inherited, so that tracing/marks.ts can add a getter. To replace a field by one would slow all access to this
    // object.
    __proto__: { stack: [] },
    unplan: [],
    modules: new Map(),
    claimed: new WeakSet(),
    unplanned: 0,
  } as unknown as GlobalState);
}

/** All state. It hangs on a global symbol, so that two copies of the runtime share one registry. */
export const globalState: GlobalState = /* @__PURE__ */ sharedState();

export function currentContext(): ResolutionContext {
  return globalState.storage?.getStore() ?? globalState.place;
}

export function withContext<R>(context: ResolutionContext, body: () => R): R {
  if (globalState.storage) return globalState.storage.run(context, body);
  const outer = globalState.place;
  globalState.place = context;
  try {
    return body();
  } finally {
    globalState.place = outer;
  }
}

/** The injectables under construction, from the first request on. An entry with no name is no injectable. */
export function chain(context: ResolutionContext = currentContext()): Entry[] {
  return [...new Set([...(context.chain ?? []), ...globalState.stack])].filter((entry) => entry.declaration.name);
}

/** Voids every cached lookup that involves `container`. Plans exist only for the root. */
export function invalidate(container: Container): void {
  container.epoch++;
  if (container === globalState.root) while (globalState.unplan.length) globalState.unplan.pop()!();
}
