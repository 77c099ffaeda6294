// A copy of the first release has no extension points: it reads and sets a field of the global state for each feature.
// Loading this file ties those fields to the points, so that either copy serves what the other declared. It comes with
// the first feature, and replaces the handlers of first-release-points.ts.
import { points } from "../core/extension-points";
import type { Entry, Joined, Points, ResolutionContext, Site } from "../core/format-1";
import { globalState } from "../core/global-state";
import { allJoined, setHandler } from "../core/join";
import type { FirstReleaseFields } from "./first-release-points";

type Hooks = Required<FirstReleaseFields>;

const fields = globalState as FirstReleaseFields;

/** Takes over a field, with what a copy that came earlier has put there. */
function tie<Field extends keyof Hooks>(field: Field, get: () => unknown, set: (hook: Hooks[Field]) => void): void {
  const earlier = (fields as Hooks)[field];
  Object.defineProperty(globalState, field, { get, set });
  if (earlier) set(earlier);
}

/** From now on each field is a view of one feature at one point. */
function tieFields(): void {
  const joined = allJoined();
  for (const point of Object.keys(points)) points[point as keyof Points] = undefined;
  const handlerOf = <Point extends keyof Points>(point: Point, feature: string): Points[Point] | undefined =>
    joined[point]?.[feature]?.handler as Points[Point] | undefined;
  const adopt = (point: keyof Points, feature: string, handler: Joined["handler"] | undefined, rank = 0): void => {
    if (joined[point]?.[feature]?.released ?? !handlerOf(point, feature)) {
      setHandler(point, feature, handler && { handler, rank, released: true });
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
    fields.supply ? [] : (points.answer!(site, context, []) ?? []);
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

// Another copy of the runtime may have tied them already.
if (!globalState.joined) tieFields();
