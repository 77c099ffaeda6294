import type { InjectableFact } from "../../model/facts";
import { codes } from "../../model/problems";
import type { Answer } from "../resolution/lookups";
import type { Ask } from "../resolution/requests";
import { gap, MAX_LINES, step } from "../messages/chains";
import type { Fault } from "../messages/chains";
import { isAnswer } from "../flows/spread";
import { append, cached } from "../maps";
import { askerName } from "../messages/names";
import { partition } from "../programs/sets";
import type { ProgramSet } from "../programs/sets";
import { components } from "../traversal";
import type { Wiring } from "../resolution/wiring";

const BREAK = "Make one of these requests lazy or a Provider, or move what they share into a new injectable.";
/** What asks for its own type gets another injectable of it, if there is one. A Provider would only give it itself. */
const UNWRAP = "Declare the other injectable that it is meant to get, or make the request lazy.";

/** A list is a vertex of its own, so that many requests for a long list make few edges. */
type Vertex = InjectableFact | Answer;

interface Edge {
  readonly from: Vertex;
  readonly to: Vertex;
  /** Absent from a list to its member. */
  readonly ask?: Ask;
}

/** A request on the path of a search, with the injectable through which the path goes on. */
interface Link {
  readonly ask: Ask;
  target?: InjectableFact;
}

/** Whether the owner cannot be finished before the request is. A constructor cannot wait for `injectAsync`. */
function blocks({ binding, always, timing, form, owner }: Ask): boolean {
  return binding && always && timing === "now" && (form !== "async" || owner!.async);
}

function edgesFrom(from: Vertex, { asksOf }: Wiring): Edge[] {
  if (isAnswer(from)) return from.targets.map((to) => ({ from, to }));
  return asksOf(from)
    .filter((ask) => blocks(ask) && ask.answer.targets.length)
    .map((ask) => ({ from, ask, to: ask.answer.targets.length > 1 ? ask.answer : ask.answer.targets[0] }));
}

/** The fault of the cycle that `path` holds from `start` on. It is shown at the request that closes it. */
function fault(wiring: Wiring, path: readonly Link[], start: number, programs: ProgramSet): Fault {
  const { ask } = path[path.length - 1];
  const others = path.length - 1 - start;
  const shown = path.slice(start, start + Math.min(others, MAX_LINES - 1));
  const lines = [
    { text: `${askerName(ask)} needs itself.` },
    step(wiring, ask, path[start].ask.owner),
    ...shown.map((link) => step(wiring, link.ask, link.target)),
    ...gap(others - shown.length),
    { text: others ? BREAK : UNWRAP },
  ];
  return { code: codes.cycle, ask, programs, describe: () => lines };
}

/** One fault for each request that leads back into the path of a depth-first search. Without those there is no cycle. */
function search(wiring: Wiring, edges: readonly Edge[], programs: ProgramSet): Fault[] {
  const leaving = new Map<Vertex, Edge[]>();
  for (const edge of edges) append(leaving, edge.from, edge);
  const faults: Fault[] = [];
  const path: Link[] = [];
  /** For each vertex of the search's path, how many links lead to it; -1 once it is left. */
  const depths = new Map<Vertex, number>();
  const stack: { vertex: Vertex; taken: number }[] = [];
  const enter = (vertex: Vertex, depth: number): void => {
    depths.set(vertex, depth);
    stack.push({ vertex, taken: 0 });
  };
  for (const first of leaving.keys()) {
    if (!depths.has(first) && !isAnswer(first)) enter(first, 0);
    while (stack.length) {
      const top = stack[stack.length - 1];
      const edge = leaving.get(top.vertex)?.[top.taken++];
      path.length = depths.get(top.vertex)!;
      if (!edge) {
        depths.set(stack.pop()!.vertex, -1);
        continue;
      }
      const { to, ask } = edge;
      if (ask) path.push({ ask });
      if (!isAnswer(to)) path[path.length - 1].target = to;
      const depth = depths.get(to);
      if (depth === undefined) enter(to, path.length);
      else if (depth >= 0) faults.push(fault(wiring, path, depth, programs));
    }
  }
  return faults;
}

/** The edges of each set of vertices that lead to one another, in some program or across several. */
function knots(wiring: Wiring): Edge[][] {
  const known = new Map<Vertex, Edge[]>();
  for (const { owner } of wiring.asks) if (owner && !known.has(owner)) known.set(owner, edgesFrom(owner, wiring));
  const next = (vertex: Vertex): Vertex[] => cached(known, vertex, () => edgesFrom(vertex, wiring)).map(({ to }) => to);
  const partOf = new Map<Vertex, Vertex[]>();
  for (const part of components([...known.keys()], next)) for (const vertex of part) partOf.set(vertex, part);
  // Edges stay in the order of files, so that all programs that hold a cycle show it at one place.
  const inside = new Map<Vertex[], Edge[]>();
  for (const [vertex, edges] of known) {
    const part = partOf.get(vertex)!;
    for (const edge of edges) if (partOf.get(edge.to) === part) append(inside, part, edge);
  }
  return [...inside.values()];
}

/** Injectables that need each other to be built first. */
export function cycle(wiring: Wiring): Fault[] {
  const { all } = wiring.programs;
  const criteria = {
    presence: (edge: Edge) => edge.ask?.programs ?? all,
    result: (edges: Edge[], programs: ProgramSet) => search(wiring, edges, programs),
  };
  return knots(wiring).flatMap((edges) => partition(all, edges, criteria)(all).flat());
}
