import type { Context } from "../api/types";
import { failure, queryName } from "../core/errors";
import { extend } from "../core/join";
import type { Container, Entry, Plan, Query, Site } from "../core/format-1";
import { matches, ownMatches } from "../core/registry";
import { preferred } from "../core/selection";
import { invalidate, currentContext, newContainer, globalState } from "../core/global-state";
import { enableReload } from "../discovery/reload";
import { toContext } from "../disposal/run-and-close";
import { close, throwTogether } from "../disposal/disposal";
import type { Closable } from "../disposal/disposal";
import { keepStorage } from "../core/storage";
import { copyFor, explainUnseen } from "./own-singletons";

function guard(plan: Plan, site: Site): () => unknown {
  const general = site.get.bind(site);
  return () => (currentContext().container === globalState.root ? plan() : general());
}

/** A child's own matches shadow its parent's, except that a fallback yields to any other match. */
function childMatches(child: Container, query: Query): Entry[] {
  // A child ends with any of its ancestors, whose `match` then throws.
  for (let level = child.parent; level; level = level.parent) if (level.disposed) return matches(level, query);
  const own = preferred(ownMatches(child, query));
  if (own.length && !own[0].options.fallback) return own;
  let inherited = matches(child.parent!, query);
  if (child.hidden) inherited = inherited.filter((entry) => !child.hidden!.has(entry));
  if (child.copies) inherited = inherited.map((entry) => copyFor(child, entry));
  return own.length && !inherited.some((entry) => !entry.options.fallback) ? own : inherited;
}

/** A container other than the root. Its parent holds no reference to it, so dropping it frees it. */
export function openContainer(parent?: Container): Container {
  keepStorage();
  enableReload();
  extend("explain", "containers", explainUnseen, 1);
  if (!globalState.guard) {
    // Plans are the root's: from now on each must check where it runs.
    globalState.guard = guard;
    invalidate(globalState.root);
  }
  const container = newContainer(parent);
  container.match = plainMatch(container);
  return container;
}

/** A container's lookup while it is open and has no overrides. */
export function plainMatch(container: Container): Container["match"] {
  return container.parent && ((query) => childMatches(container, query));
}

function refuseFrozen(action: string, name: string): never {
  throw failure("frozen", name, `Cannot ${action} ${name}: the container is frozen. Do it earlier, or in isolate().`);
}

function refuseDisposed(action: string, name: string): never {
  throw failure("disposed", name, `Cannot ${action} ${name}: the container is disposed. Await all work before that.`);
}

export function closable(container: Container): Closable {
  const closed = (): void => {
    container.refuse = refuseDisposed;
    container.match = (query) => refuseDisposed("ask for", queryName(query) ?? "the injectables");
    invalidate(container);
  };
  return { owner: container, context: { container }, closed };
}

/** A container and its ancestors, nearest first. */
export function withAncestors(container: Container): Container[] {
  return container.parent ? [container, ...withAncestors(container.parent)] : [container];
}

/**
 * Creates a child of the current container, or with `inherit: false` an empty one. Declarations that are evaluated
 * inside `run` register in it. With `ownSingletons` it builds its own instance of each singleton that it inherits, from
 * what it sees; ready values are still shared.
 *
 * @example
 * await using tenant = createContainer();
 * tenant.run(() => injectableValue<Theme>(darkTheme));
 */
export function createContainer(options: { inherit?: boolean; ownSingletons?: boolean } = {}): Context {
  const container = openContainer(options.inherit === false ? undefined : currentContext().container);
  if (options.ownSingletons) container.copies = new Map();
  return toContext("container", closable(container), () => ({ container, scope: currentContext().scope }));
}

/**
 * Disposes the current container's singletons and what was built for them, dependents first. Before that it ends the
 * scopes that `withScope` and HTTP requests have open in it.
 *
 * @example
 * process.once("SIGTERM", () => void disposeContainer());
 */
export async function disposeContainer(): Promise<void> {
  throwTogether(await close(closable(currentContext().container), false));
}

/**
 * Makes any later registration in the current container fail with `frozen`.
 *
 * @example
 * loadInjectionContainer();
 * freezeContainer();
 */
export function freezeContainer(): void {
  currentContext().container.refuse ??= refuseFrozen;
}
