// How far something spreads through the graph: down from the first requests, or up from what is scoped or async.
import type { InjectableFact } from "../../model/facts";
import type { Resolution } from "../resolution/lookups";
import type { Dependency } from "../resolution/dependencies";
import { append, cached } from "../../model/collections/maps";
import { EVERY, only, propagate } from "../programs/sets";
import type { ProgramSet } from "../programs/sets";
import type { Successors } from "../../model/collections/traversal";
import type { BindingGraph, Node } from "../binding-graph";

/** A shortest way from a seed to a vertex, as the list of its requests, last first. */
export interface Route {
  readonly seed: Node;
  /** The number of requests. With none, the other fields are absent. */
  readonly length: number;
  readonly last?: Dependency;
  readonly first?: Dependency;
  /** The route without `last`. */
  readonly previous?: Route;
}

export interface Spread {
  /** The programs in which it reaches a vertex. */
  at(vertex: Node): ProgramSet;
  /** How it does so in one program. This walks the program, so it is only for messages. */
  route(vertex: Node, program: number): Route | undefined;
}

type Seeds = ReadonlyMap<Node, ProgramSet>;
/** The programs in which a flow may pass through an injectable. */
type Passes = (injectable: InjectableFact) => ProgramSet;

function routesIn(program: ProgramSet, seeds: Seeds, next: Successors<Node>, at: Spread["at"]): Map<Node, Route> {
  const routes = new Map<Node, Route>();
  const visit = (vertex: Node, route: Route): void => {
    if (routes.has(vertex) || !(at(vertex) & program)) return;
    const { seed, length, first } = route;
    if (vertex.tag !== "dependency") routes.set(vertex, route);
    else routes.set(vertex, { seed, length: length + 1, last: vertex, first: first ?? vertex, previous: route });
  };
  for (const [seed, programs] of seeds) if (programs & program) visit(seed, { seed, length: 0 });
  for (const [vertex, route] of routes) for (const other of next(vertex)) visit(other, route);
  return routes;
}

/** The most programs whose routes are kept at a time. */
const KEPT = 16;

function spread(seeds: Seeds, next: Successors<Node>, passes: Passes): Spread {
  const reached = propagate(seeds, next, (vertex) =>
    vertex.tag === "dependency" || vertex.tag === "resolution" ? vertex.programs : passes(vertex),
  );
  const at = (vertex: Node): ProgramSet => reached.get(vertex) ?? 0n;
  const routes = new Map<number, Map<Node, Route>>();
  const route = (vertex: Node, program: number): Route | undefined => {
    if (routes.size > KEPT) routes.clear();
    return cached(routes, program, () => routesIn(only(program), seeds, next, at)).get(vertex);
  };
  return { at, route };
}

/** From requests to what they get, and on through the requests that `follows` accepts. */
export function spreadDown(
  { dependenciesOf }: BindingGraph,
  seeds: Seeds,
  follows: (dependency: Dependency) => boolean,
  gives: (resolution: Resolution) => readonly InjectableFact[] = (resolution) => resolution.targets,
): Spread {
  const next: Successors<Node> = (vertex) =>
    vertex.tag === "dependency"
      ? follows(vertex)
        ? [vertex.resolution]
        : []
      : vertex.tag === "resolution"
        ? gives(vertex)
        : dependenciesOf(vertex);
  return spread(seeds, next, () => EVERY);
}

/** From injectables or answers to the requests that get them, and on to the owner of each that `carries` accepts. */
export function spreadUp(
  dependencies: readonly Dependency[],
  seeds: Seeds,
  carries: (dependency: Dependency, owner: InjectableFact) => boolean,
  passes: Passes = () => EVERY,
): Spread {
  const above = new Map<Node, Node[]>();
  for (const dependency of dependencies) {
    const { resolution, owner } = dependency;
    if (!above.has(resolution)) for (const target of resolution.targets) append(above, target, resolution);
    append(above, resolution, dependency);
    if (owner && carries(dependency, owner)) append(above, dependency, owner);
  }
  return spread(seeds, (vertex) => above.get(vertex) ?? [], passes);
}
