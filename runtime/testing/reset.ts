import { withDerived } from "../core/registry";
import { invalidate, currentContext, globalState } from "../core/global-state";
import { enableReload } from "../discovery/reload";
import { plainMatch } from "../containers/containers";
import { dropInstance, layersOf, removeLayer } from "./override-stack";

/**
 * Forgets the current container's singletons and the answers of its `when` predicates. Registrations stay.
 *
 * @example
 * afterEach(resetSingletons);
 */
export function resetSingletons(): void {
  const { container } = currentContext();
  for (const entry of withDerived([...container.entries.values(), ...(container.copies?.values() ?? [])])) {
    dropInstance(entry);
    entry.exists = undefined;
  }
  invalidate(container);
}

/**
 * Empties the current container, even a frozen or disposed one, without disposing anything. `loadInjectionContainer`
 * then fills it again.
 *
 * @example
 * beforeEach(() => { resetInjectionContainer(); loadInjectionContainer("../src"); });
 */
export function resetInjectionContainer(): void {
  const { container } = currentContext();
  for (const layer of layersOf(container)) removeLayer(container, layer);
  enableReload();
  container.entries.clear();
  container.loaded.clear();
  container.copies?.clear();
  // Any other container has an end, at which it still disposes what it built.
  if (container === globalState.root) container.owned.length = 0;
  container.index = container.resolvers = container.hidden = undefined;
  container.match = plainMatch(container);
  container.refuse = container.disposed = container.closing = container.failure = undefined;
  invalidate(container);
}
