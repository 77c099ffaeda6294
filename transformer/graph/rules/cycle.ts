import type { InjectableFact } from "../../model/facts";
import { codes } from "../../model/problems";
import type { Answer } from "../answers";
import { gap, MAX_LINES, step } from "../faults";
import type { Fault } from "../faults";
import { cached } from "../maps";
import { askerName } from "../names";
import { components } from "../traversal";
import type { Ask, Wiring } from "../wiring";

/** A list is a vertex of its own, so that many requests for a long list make few edges. */
type Vertex = InjectableFact | Answer;

interface Edge {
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

function edgesFrom(vertex: Vertex, { asksOf }: Wiring): Edge[] {
  if ("targets" in vertex) return vertex.targets.map((to) => ({ to }));
  return asksOf(vertex)
    .filter((ask) => blocks(ask) && ask.answer.targets.length)
    .map((ask) => ({ ask, to: ask.answer.targets.length > 1 ? ask.answer : ask.answer.targets[0] }));
}

/** The fault of the cycle that `path` holds from `start` on. It is shown at the request that closes it. */
function fault(wiring: Wiring, path: readonly Link[], start: number, target: InjectableFact): Fault {
  const { ask } = path[path.length - 1];
  const others = path.length - 1 - start;
  const shown = path.slice(start, start + Math.min(others, MAX_LINES - 1));
  const lines = [
    step(wiring, ask, target),
    ...shown.map((link) => step(wiring, link.ask, link.target)),
    ...gap(others - shown.length),
    { text: "Make one of these requests lazy or a Provider, or move what they share into a new injectable." },
  ];
  return { code: codes.cycle, ask, headline: `${askerName(ask)} needs itself.`, details: () => lines };
}

/** One fault for each request that leads back into the path of a depth-first search. Without those there is no cycle. */
function search(wiring: Wiring, first: Vertex, members: Set<Vertex>, edges: (vertex: Vertex) => Edge[]): Fault[] {
  const faults: Fault[] = [];
  const path: Link[] = [];
  /** For each vertex of the search's path, how many links lead to it; -1 once it is left. */
  const depths = new Map<Vertex, number>([[first, 0]]);
  const stack = [{ vertex: first, taken: 0 }];
  while (stack.length) {
    const top = stack[stack.length - 1];
    const edge = edges(top.vertex)[top.taken++];
    path.length = depths.get(top.vertex)!;
    if (!edge) depths.set(stack.pop()!.vertex, -1);
    if (!edge || !members.has(edge.to)) continue;
    const { to, ask } = edge;
    if (ask) path.push({ ask });
    if (!("targets" in to)) path[path.length - 1].target = to;
    const depth = depths.get(to);
    if (depth === undefined) {
      depths.set(to, path.length);
      stack.push({ vertex: to, taken: 0 });
    } else if (depth >= 0) {
      faults.push(fault(wiring, path, depth, path[depth].ask.owner!));
    }
  }
  return faults;
}

/** Injectables that need each other to be built first. */
export function cycle(wiring: Wiring): Fault[] {
  const known = new Map<Vertex, Edge[]>();
  const edges = (vertex: Vertex): Edge[] => cached(known, vertex, () => edgesFrom(vertex, wiring));
  const owners = new Set(wiring.asks.map((ask) => ask.owner).filter((owner) => owner !== undefined));
  const knots = new Map<Vertex, Set<Vertex>>();
  for (const part of components<Vertex>(owners, (vertex) => edges(vertex).map((edge) => edge.to))) {
    if (part.length === 1 && !edges(part[0]).some((edge) => edge.to === part[0])) continue;
    const members = new Set(part);
    for (const vertex of part) knots.set(vertex, members);
  }
  // Each search starts at the first member by file, so that all programs that hold a cycle show it at one place.
  return [...owners].flatMap((owner) => {
    const members = knots.get(owner);
    if (!members) return [];
    for (const vertex of members) knots.delete(vertex);
    return search(wiring, owner, members, edges);
  });
}
