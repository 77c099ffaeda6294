import { combine } from "../requests/combinators";
import { hasJoined } from "../core/extension-points";
import type { Container, Entry, Place, Plan, Scope, Site } from "../core/format-1";
import { here, within, world } from "../core/global-state";
import { defer, noteWant } from "../disposal/uses";

type Call = (...args: never[]) => unknown;

/** Where a Provider's holder lives. */
type Home = Pick<Place, "container" | "scope">;

/** The home of the Provider that is being called: a transient that it builds has the same holder. */
let calling: Home | undefined;

/** What `isolate` makes counts as the container that it copies. */
function isRoot(container: Container): boolean {
  return container.original ? isRoot(container.original) : container === world.root;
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

/** The home of what is being built, unless that is the root container or its caller. */
function homeOf({ container, scope, forSingleton, chain }: Place): Home | undefined {
  if (forSingleton) return isRoot(container) ? undefined : { container };
  return scope && (world.stack.some(isScoped) || chain?.some(isScoped)) ? { container, scope } : calling;
}

/** Where a call from `place` looks up. */
function lookupPlace(home: Home, place: Place): Place {
  const inside = isInside(place.container, home.container);
  let { scope } = place;
  if (home.scope) {
    if (!isNested(scope, home.scope) || !isInside(scope!.container, home.scope.container)) scope = home.scope;
  } else if (scope && !inside && !isInside(home.container, scope.container)) {
    // The scope is another tenant's.
    scope = undefined;
  }
  if (inside && scope === place.scope) return place;
  const container = inside && !home.scope ? place.container : home.container;
  return { container, scope, chain: place.chain, task: place.task };
}

function boundTo<C extends Call>(home: Home | undefined, call: C): C {
  if (!home) return call;
  return ((...args) => {
    const [from, outer] = [here(), calling];
    const place = lookupPlace(home, from);
    calling = home;
    try {
      return place === from ? call(...args) : within(place, () => call(...args));
    } finally {
      calling = outer;
    }
  }) as C;
}

/** Ties a function that makes the request `inner` to the scope or child container of what is being built in `place`. */
export function held<C extends Call>(call: C, place: Place, inner: Site): C {
  for (const asker of world.stack) noteWant(asker, inner);
  return boundTo(homeOf(place), call);
}

/** A site that gives `call`, which makes the request `inner`. */
export function providerOf(inner: Site, call: Call): Site {
  defer(inner);
  // Plans are the root's, where only a scope can be a home, and only if something is scoped.
  const plan = (): Plan =>
    hasJoined("register", "scopes") ? Object.assign(() => boundTo(homeOf(here()), call), { traced: true }) : () => call;
  return combine([inner], (_site, place) => held(call, place, inner), plan);
}

/** A function that makes the request at each call. */
export function provider(inner: Site): Site {
  return providerOf(inner, () => inner.get());
}
