// A copy of the first release has no extension points: it reads and sets a field of the world for each feature. This file
// ties those fields to the points, so that either copy serves what the other declared.
import type { Entry, FirstReleaseHooks, Joined, ResolutionContext, Points, Site } from "./format-1";
import { globalState } from "./global-state";

type Join = (point: keyof Points, feature: string, joined: Joined | undefined) => void;
type Hooks = Required<FirstReleaseHooks>;

/** The points until a feature of a later release joins one: they call what the first release has set, if anything. */
export function firstReleasePoints(): Partial<Points> {
  return {
    register: (entry) => (globalState.checkScoped?.(entry), globalState.added?.(entry)),
    admit: (entry) => globalState.exists!(entry),
    answer(site, context, found) {
      found = globalState.supply?.(site, context, found) ?? found;
      return found.length ? found : globalState.resolve?.(site, context);
    },
    explain: (site, context) => globalState.unsupplied?.(site, context),
    watch: (entry) => globalState.seen?.(entry),
    time: (kind, entry) => globalState.time?.(kind, entry),
    plan: (entry) => globalState.planScoped?.(entry),
  };
}

/** Takes over a field, with what a copy that came earlier has put there. */
function tie<Field extends keyof Hooks>(field: Field, get: () => unknown, set: (hook: Hooks[Field]) => void): void {
  const earlier = (globalState as Hooks)[field];
  Object.defineProperty(globalState, field, { get, set });
  if (earlier) set(earlier);
}

/** From now on each field is a view of one feature at one point. */
export function tieFirstRelease(join: Join): void {
  const { joined, points } = globalState as Required<typeof globalState>;
  for (const point of Object.keys(points)) points[point as keyof Points] = undefined;
  const handlerOf = <Point extends keyof Points>(point: Point, feature: string): Points[Point] | undefined =>
    joined[point]?.[feature]?.handler as Points[Point] | undefined;
  const adopt = (point: keyof Points, feature: string, handler: Joined["handler"] | undefined, rank = 0): void => {
    if (joined[point]?.[feature]?.released ?? !handlerOf(point, feature)) {
      join(point, feature, handler && { handler, rank, released: true });
    }
  };

  for (const [field, point, feature] of [
    ["checkScoped", "register", "scopes"],
    ["added", "register", "discovery"],
    ["exists", "admit", "conditions"],
    ["unsupplied", "explain", "scopes"],
    ["time", "time", "observers"],
    ["planScoped", "plan", "scopes"],
  ] as const) {
    tie(
      field,
      () => handlerOf(point, feature),
      (hook) => adopt(point, feature, hook),
    );
  }

  // Its lookups pass no `match` point, so that runs here, at each request. A feature that joins `match` therefore turns
  // the values of scopes on as well.
  const supply = (site: Site, context: ResolutionContext, found: Entry[]): Entry[] => {
    const revised = points.match?.(site, context.container, found) ?? found;
    if (revised !== found) site.volatile = true;
    return points.answer!(site, context, revised) ?? revised;
  };
  tie(
    "supply",
    () => handlerOf("answer", "scopes") && supply,
    (hook) => adopt("answer", "scopes", hook),
  );

  // Where there is a `supply`, that has asked the resolvers already.
  const resolve = (site: Site, context: ResolutionContext): Entry[] =>
    globalState.supply ? [] : (points.answer!(site, context, []) ?? []);
  tie(
    "resolve",
    () => handlerOf("answer", "resolvers") && resolve,
    (hook) =>
      adopt("answer", "resolvers", (site, context, found: Entry[]) => (found.length ? found : hook(site, context)), 1),
  );

  tie(
    "watchers",
    () => ({ uses: handlerOf("watch", "uses"), overrides: handlerOf("watch", "overrides") }),
    (watchers) => Object.entries(watchers).forEach(([feature, watcher]) => adopt("watch", feature, watcher)),
  );
  tie(
    "seen",
    () => points.watch,
    () => {},
  );
}
