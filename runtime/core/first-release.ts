// A copy of the first release has no extension points: it reads and sets a field of the world for each feature. This file
// ties those fields to the points, so that either copy serves what the other declared.
import type { Entry, FirstReleaseHooks, Joined, Place, Points, Site } from "./format-1";
import { world } from "./global-state";

type Join = (point: keyof Points, feature: string, joined: Joined | undefined) => void;
type Hooks = Required<FirstReleaseHooks>;

/** The points until a feature of a later release joins one: they call what the first release has set, if anything. */
export function firstReleasePoints(): Partial<Points> {
  return {
    register: (entry) => (world.checkScoped?.(entry), world.added?.(entry)),
    admit: (entry) => world.exists!(entry),
    answer(site, place, found) {
      found = world.supply?.(site, place, found) ?? found;
      return found.length ? found : world.resolve?.(site, place);
    },
    explain: (site, place) => world.unsupplied?.(site, place),
    watch: (entry) => world.seen?.(entry),
    time: (kind, entry) => world.time?.(kind, entry),
    plan: (entry) => world.planScoped?.(entry),
  };
}

/** Takes over a field, with what a copy that came earlier has put there. */
function tie<Field extends keyof Hooks>(field: Field, get: () => unknown, set: (hook: Hooks[Field]) => void): void {
  const earlier = (world as Hooks)[field];
  Object.defineProperty(world, field, { get, set });
  if (earlier) set(earlier);
}

/** From now on each field is a view of one feature at one point. */
export function tieFirstRelease(join: Join): void {
  const { joined, points } = world as Required<typeof world>;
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
  const supply = (site: Site, place: Place, found: Entry[]): Entry[] => {
    const revised = points.match?.(site, place.container, found) ?? found;
    if (revised !== found) site.volatile = true;
    return points.answer!(site, place, revised) ?? revised;
  };
  tie(
    "supply",
    () => handlerOf("answer", "scopes") && supply,
    (hook) => adopt("answer", "scopes", hook),
  );

  // Where there is a `supply`, that has asked the resolvers already.
  const resolve = (site: Site, place: Place): Entry[] => (world.supply ? [] : (points.answer!(site, place, []) ?? []));
  tie(
    "resolve",
    () => handlerOf("answer", "resolvers") && resolve,
    (hook) =>
      adopt("answer", "resolvers", (site, place, found: Entry[]) => (found.length ? found : hook(site, place)), 1),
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
