// How far something spreads through the graph: down from the first requests, or up from what is scoped or async.
import type { InjectableFact } from "../../model/facts";
import type { Resolution } from "../resolution/lookups";
import type { Dependency } from "../resolution/dependencies";
import { append, cached } from "../maps";
import { EVERY, only, propagate } from "../programs/sets";
import type { ProgramSet } from "../programs/sets";
import type { Successors } from "../traversal";
import type { BindingGraph } from "../binding-graph";

/** An injectable makes a request, which has an answer, which gives injectables. Many requests share one answer. */
export type Vertex = InjectableFact | Dependency | Resolution;

const isDependency = (vertex: Vertex): vertex is Dependency => "site" in vertex;
export const isResolution = (vertex: Vertex): vertex is Resolution => "verdict" in vertex;

/** A shortest way from a seed to a vertex, as the list of its requests, last first. */
export interface Route {
  readonly seed: Vertex;
  /** The number of requests. With none, the other fields are absent. */
  readonly length: number;
  readonly last?: Dependency;
  readonly first?: Dependency;
  /** The route without `last`. */
  readonly previous?: Route;
}

export interface Spread {
  /** The programs in which it reaches a vertex. */
  at(vertex: Vertex): ProgramSet;
  /** How it does so in one program. This walks the program, so it is only for messages. */
  route(vertex: Vertex, program: number): Route | undefined;
}

type Seeds = ReadonlyMap<Vertex, ProgramSet>;
/** The programs in which a flow may pass through an injectable. */
type Passes = (injectable: InjectableFact) => ProgramSet;

function routesIn(program: ProgramSet, seeds: Seeds, next: Successors<Vertex>, at: Spread["at"]): Map<Vertex, Route> {
  const routes = new Map<Vertex, Route>();
  const visit = (vertex: Vertex, route: Route): void => {
    if (routes.has(vertex) || !(at(vertex) & program)) return;
    const { seed, length, first } = route;
    if (!isDependency(vertex)) routes.set(vertex, route);
    else routes.set(vertex, { seed, length: length + 1, last: vertex, first: first ?? vertex, previous: route });
  };
  for (const [seed, programs] of seeds) if (programs & program) visit(seed, { seed, length: 0 });
  for (const [vertex, route] of routes) for (const other of next(vertex)) visit(other, route);
  return routes;
}

/** The most programs whose routes are kept at a time. */
const KEPT = 16;

function spread(seeds: Seeds, next: Successors<Vertex>, passes: Passes): Spread {
  const reached = propagate(seeds, next, (vertex) => ("programs" in vertex ? vertex.programs : passes(vertex)));
  const at = (vertex: Vertex): ProgramSet => reached.get(vertex) ?? 0n;
  const routes = new Map<number, Map<Vertex, Route>>();
  const route = (vertex: Vertex, program: number): Route | undefined => {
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
  const next: Successors<Vertex> = (vertex) =>
    isDependency(vertex)
      ? follows(vertex)
        ? [vertex.resolution]
        : []
      : isResolution(vertex)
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
  const above = new Map<Vertex, Vertex[]>();
  for (const dependency of dependencies) {
    const { resolution, owner } = dependency;
    if (!above.has(resolution)) for (const target of resolution.targets) append(above, target, resolution);
    append(above, resolution, dependency);
    if (owner && carries(dependency, owner)) append(above, dependency, owner);
  }
  return spread(seeds, (vertex) => above.get(vertex) ?? [], passes);
}
