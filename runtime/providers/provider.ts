import { combine } from "../requests/combinators";
import { hasJoined } from "../core/join";
import type { Container, Entry, ResolutionContext, Plan, Scope, Site } from "../core/format-1";
import { currentContext, withContext, globalState } from "../core/global-state";
import { defer, noteWant } from "../disposal/uses";

type Call = (...args: never[]) => unknown;

/** The container and scope of the instance that holds a Provider. */
type Holder = Pick<ResolutionContext, "container" | "scope">;

/** Whether a container is the root, or a copy of the root that `isolate` has made. */
function isRoot(container: Container): boolean {
  return container.original ? isRoot(container.original) : container === globalState.root;
}

function isInside(inner: Container | undefined, outer: Container): boolean {
  return inner !== undefined && (inner === outer || isInside(inner.original, outer) || isInside(inner.parent, outer));
}

function isNested(inner: Scope | undefined, outer: Scope): boolean {
  return inner !== undefined && (inner === outer || isNested(inner.parent, outer));
}

function isScoped({ options }: Entry): boolean | undefined {
  return options.scoped;
}

/** The holder for the instance under construction. There is none if its Providers should follow their caller. */
function holderOf({ container, scope, forSingleton, chain }: ResolutionContext): Holder | undefined {
  if (forSingleton) return isRoot(container) ? undefined : { container };
  return scope && (globalState.stack.some(isScoped) || chain?.some(isScoped))
    ? { container, scope }
    : globalState.calling;
}

/** The context in which a holder's Provider looks up, when it is called from `context`. */
function lookupContext(holder: Holder, context: ResolutionContext): ResolutionContext {
  const inside = isInside(context.container, holder.container);
  let { scope } = context;
  if (holder.scope) {
    if (!isNested(scope, holder.scope) || !isInside(scope!.container, holder.scope.container)) scope = holder.scope;
  } else if (scope && !inside && !isInside(holder.container, scope.container)) {
    // The scope is another tenant's.
    scope = undefined;
  }
  if (inside && scope === context.scope) return context;
  const container = inside && !holder.scope ? context.container : holder.container;
  return { container, scope, chain: context.chain, task: context.task };
}

function boundTo<C extends Call>(holder: Holder | undefined, call: C): C {
  if (!holder) return call;
  return ((...args) => {
    const [from, outer] = [currentContext(), globalState.calling];
    const context = lookupContext(holder, from);
    globalState.calling = holder;
    try {
      return context === from ? call(...args) : withContext(context, () => call(...args));
    } finally {
      globalState.calling = outer;
    }
  }) as C;
}

/**
 * Ties a function that makes the request `inner` to the scope or child container of what is being built in `context`.
 */
export function bindToHolder<C extends Call>(call: C, context: ResolutionContext, inner: Site): C {
  for (const asker of globalState.stack) noteWant(asker, inner);
  return boundTo(holderOf(context), call);
}

/** A site that gives `call`, which makes the request `inner`. */
export function providerOf(inner: Site, call: Call): Site {
  defer(inner);
  // Plans exist only for the root, where only a scope can be a holder, and only if something is scoped.
  const plan = (): Plan =>
    hasJoined("register", "scopes")
      ? Object.assign(() => boundTo(holderOf(currentContext()), call), { traced: true })
      : () => call;
  return combine([inner], (_site, context) => bindToHolder(call, context, inner), plan);
}

/** A function that makes the request at each call. */
export function provider(inner: Site): Site {
  return providerOf(inner, () => inner.get());
}
