// How far something spreads through the graph: down from the first requests, or up from what is scoped or async.
import type { InjectableFact } from "../../model/facts";
import type { Answer } from "../resolution/lookups";
import type { Ask } from "../resolution/requests";
import { append, cached } from "../maps";
import { EVERY, only, propagate } from "../programs/sets";
import type { ProgramSet } from "../programs/sets";
import type { Successors } from "../traversal";
import type { Wiring } from "../resolution/wiring";

/** An injectable makes a request, which has an answer, which gives injectables. Many requests share one answer. */
export type Vertex = InjectableFact | Ask | Answer;

const isAsk = (vertex: Vertex): vertex is Ask => "site" in vertex;
export const isAnswer = (vertex: Vertex): vertex is Answer => "verdict" in vertex;

/** A shortest way from a seed to a vertex, as the list of its requests, last first. */
export interface Route {
  readonly seed: Vertex;
  /** The number of requests. With none, the other fields are absent. */
  readonly length: number;
  readonly last?: Ask;
  readonly first?: Ask;
  /** The route without `last`. */
  readonly previous?: Route;
}

export interface Flow {
  /** The programs in which it reaches a vertex. */
  at(vertex: Vertex): ProgramSet;
  /** How it does so in one program. This walks the program, so it is only for messages. */
  route(vertex: Vertex, program: number): Route | undefined;
}

type Seeds = ReadonlyMap<Vertex, ProgramSet>;
/** The programs in which a flow may pass through an injectable. */
type Passes = (injectable: InjectableFact) => ProgramSet;

function routesIn(program: ProgramSet, seeds: Seeds, next: Successors<Vertex>, at: Flow["at"]): Map<Vertex, Route> {
  const routes = new Map<Vertex, Route>();
  const visit = (vertex: Vertex, route: Route): void => {
    if (routes.has(vertex) || !(at(vertex) & program)) return;
    const { seed, length, first } = route;
    if (!isAsk(vertex)) routes.set(vertex, route);
    else routes.set(vertex, { seed, length: length + 1, last: vertex, first: first ?? vertex, previous: route });
  };
  for (const [seed, programs] of seeds) if (programs & program) visit(seed, { seed, length: 0 });
  for (const [vertex, route] of routes) for (const other of next(vertex)) visit(other, route);
  return routes;
}

/** The most programs whose routes are kept at a time. */
const KEPT = 16;

function flow(seeds: Seeds, next: Successors<Vertex>, passes: Passes): Flow {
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
export function flowDown(
  { asksOf }: Wiring,
  seeds: Seeds,
  follows: (ask: Ask) => boolean,
  gives: (answer: Answer) => readonly InjectableFact[] = (answer) => answer.targets,
): Flow {
  const next: Successors<Vertex> = (vertex) =>
    isAsk(vertex) ? (follows(vertex) ? [vertex.answer] : []) : isAnswer(vertex) ? gives(vertex) : asksOf(vertex);
  return flow(seeds, next, () => EVERY);
}

/** From injectables or answers to the requests that get them, and on to the owner of each that `carries` accepts. */
export function flowUp(
  asks: readonly Ask[],
  seeds: Seeds,
  carries: (ask: Ask, owner: InjectableFact) => boolean,
  passes: Passes = () => EVERY,
): Flow {
  const above = new Map<Vertex, Vertex[]>();
  for (const ask of asks) {
    const { answer, owner } = ask;
    if (!above.has(answer)) for (const target of answer.targets) append(above, target, answer);
    append(above, answer, ask);
    if (owner && carries(ask, owner)) append(above, ask, owner);
  }
  return flow(seeds, (vertex) => above.get(vertex) ?? [], passes);
}
