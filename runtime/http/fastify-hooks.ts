// Fastify runs some hooks from the connection's events, and some after the response. No public call tells when these
// are done, so they are wrapped in the route's own lists. Should those move, the hooks run as any other listener does.
import { isThenable } from "../disposal/safe-reads";
import type { NodeRequest } from "./node-types";
import { RequestScope } from "./request-scope";

type Hook = (request: { raw: NodeRequest }, ...rest: unknown[]) => unknown;

const LATE_HOOKS = ["onResponse", "onTimeout", "onRequestAbort"] as const;

type Route = Partial<Record<(typeof LATE_HOOKS)[number], Hook[] | null>>;

/** The same hook, run in its request's scope, which it holds until it is done. */
function holding(hook: Hook): Hook {
  return (request, ...rest) => {
    const scope = RequestScope.of(request.raw);
    if (!scope) return hook(request, ...rest);
    const release = scope.hold();
    const takesDone = hook.length > rest.length;
    const done = rest.pop() as (error?: unknown) => void;
    let waits = false;
    try {
      const result = scope.run(() => hook(request, ...rest, (error?: unknown) => (release(), done(error))));
      if (isThenable(result)) result.then(release, release);
      waits = takesDone || isThenable(result);
      return result;
    } finally {
      if (!waits) release();
    }
  };
}

const wrapped = /* @__PURE__ */ new WeakSet<Route>();

/** Gives a function that wraps the late hooks of a request's route, the first time that it sees the route. */
export function lateHookWrapper(): (request: object) => void {
  let key: symbol | null | undefined;
  return (request) => {
    if (key === undefined) {
      key = Object.getOwnPropertySymbols(request).find((symbol) => symbol.description === "fastify.context") ?? null;
    }
    const route = key && (request as Record<symbol, Route | undefined>)[key];
    if (!route || !(route.onResponse || route.onTimeout || route.onRequestAbort) || wrapped.has(route)) return;
    wrapped.add(route);
    for (const name of LATE_HOOKS) route[name] &&= route[name].map(holding);
  };
}
