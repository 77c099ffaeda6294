import type { InjectableFact } from "../../model/facts";
import { codes } from "../../model/problems";
import type { Dependency } from "../resolution/dependencies";
import { gap, MAX_LINES, dependencyLine } from "../messages/chains";
import type { Fault } from "../messages/chains";
import { append, cached } from "../../model/collections/maps";
import { requesterName } from "../messages/names";
import { partition } from "../programs/sets";
import type { ProgramSet } from "../programs/sets";
import { components } from "../../model/collections/traversal";
import type { BindingGraph, Node } from "../binding-graph";

const BREAK = "Make one of these requests lazy or a Provider, or move what they share into a new injectable.";
/** What asks for its own type gets another injectable of it, if there is one. A Provider would only give it itself. */
const UNWRAP = "Declare the other injectable that it is meant to get, or make the request lazy.";

/** A list is a vertex of its own, so that many requests for a long list make few edges. */
type Vertex = Exclude<Node, Dependency>;

interface Edge {
  readonly from: Vertex;
  readonly to: Vertex;
  /** Absent from a list to its member. */
  readonly dependency?: Dependency;
}

/** A request on the path of a search, with the injectable through which the path goes on. */
interface Link {
  readonly dependency: Dependency;
  target?: InjectableFact;
}

/** Whether the owner cannot be finished before the request is. A constructor cannot wait for `injectAsync`. */
function blocks({ enforced, always, timing, form, owner }: Dependency): boolean {
  return enforced && always && timing === "now" && (form !== "async" || owner!.async);
}

function edgesFrom(from: Vertex, { dependenciesOf }: BindingGraph): Edge[] {
  if (from.tag === "resolution") return from.targets.map((to) => ({ from, to }));
  return dependenciesOf(from)
    .filter((dependency) => blocks(dependency) && dependency.resolution.targets.length)
    .map((dependency) => ({
      from,
      dependency,
      to: dependency.resolution.targets.length > 1 ? dependency.resolution : dependency.resolution.targets[0],
    }));
}

/** The fault of the cycle that `path` holds from `start` on. It is shown at the request that closes it. */
function fault(graph: BindingGraph, path: readonly Link[], start: number, programs: ProgramSet): Fault {
  const { dependency } = path[path.length - 1];
  const others = path.length - 1 - start;
  const shown = path.slice(start, start + Math.min(others, MAX_LINES - 1));
  const lines = [
    { text: `${requesterName(dependency)} needs itself.` },
    dependencyLine(graph, dependency, path[start].dependency.owner),
    ...shown.map((link) => dependencyLine(graph, link.dependency, link.target)),
    ...gap(others - shown.length),
    { text: others ? BREAK : UNWRAP },
  ];
  return { code: codes.cycle, dependency, programs, describe: () => lines };
}

/** One fault for each request that leads back into the path of a depth-first search. Without those there is no cycle. */
function search(graph: BindingGraph, edges: readonly Edge[], programs: ProgramSet): Fault[] {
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
    if (!depths.has(first) && first.tag !== "resolution") enter(first, 0);
    while (stack.length) {
      const top = stack[stack.length - 1];
      const edge = leaving.get(top.vertex)?.[top.taken++];
      path.length = depths.get(top.vertex)!;
      if (!edge) {
        depths.set(stack.pop()!.vertex, -1);
        continue;
      }
      const { to, dependency } = edge;
      if (dependency) path.push({ dependency });
      if (to.tag !== "resolution") path[path.length - 1].target = to;
      const depth = depths.get(to);
      if (depth === undefined) enter(to, path.length);
      else if (depth >= 0) faults.push(fault(graph, path, depth, programs));
    }
  }
  return faults;
}

/** The edges of each set of vertices that lead to one another, in some program or across several. */
function knots(graph: BindingGraph): Edge[][] {
  const known = new Map<Vertex, Edge[]>();
  for (const { owner } of graph.dependencies) if (owner && !known.has(owner)) known.set(owner, edgesFrom(owner, graph));
  const next = (vertex: Vertex): Vertex[] => cached(known, vertex, () => edgesFrom(vertex, graph)).map(({ to }) => to);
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
export function cycle(graph: BindingGraph): Fault[] {
  const { all } = graph.programs;
  const criteria = {
    presence: (edge: Edge) => edge.dependency?.programs ?? all,
    result: (edges: Edge[], programs: ProgramSet) => search(graph, edges, programs),
  };
  return knots(graph).flatMap((edges) => partition(all, edges, criteria)(all).flat());
}
