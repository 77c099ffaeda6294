// Chooses what to draw. A layout of a thousand nodes takes minutes and cannot be read, so a large graph is shown a
// neighbourhood at a time.
import type { Edge, Index, Node, Picture } from "../model";

const MAX_NODES = 150;
const MAX_EDGES = 300;
/** A neighbourhood in a larger graph is kept small enough to read without zooming. */
const MAX_NEAR = 40;

export interface Excerpt {
  readonly nodes: readonly Node[];
  readonly edges: readonly Edge[];
  /** Some nodes that belong in it were left out. */
  readonly partial: boolean;
}

/** `centres`, then what they need and what needs them, nearest first. */
function nearest(index: Index, centres: readonly string[]): Set<string> {
  const found = new Set(centres);
  const seen = { down: new Set(centres), up: new Set(centres) };
  const queue = centres.flatMap((id) => (["down", "up"] as const).map((way) => ({ id, way })));
  for (const { id, way } of queue) {
    const next = way === "down" ? index.leaving(id).map(({ to }) => to) : index.entering(id).map(({ from }) => from);
    for (const other of next) {
      if (!seen[way].has(other)) queue.push({ id: other, way });
      seen[way].add(other);
      found.add(other);
    }
  }
  return found;
}

function among(index: Index, ids: readonly string[], partial: boolean): Excerpt {
  const kept = new Set(ids);
  const edges = ids.flatMap((id) => index.leaving(id).filter(({ to }) => kept.has(to)));
  return { nodes: ids.map(index.node), edges, partial };
}

const fits = ({ nodes, edges }: Pick<Excerpt, "nodes" | "edges">): boolean =>
  nodes.length <= MAX_NODES && edges.length <= MAX_EDGES;

export function around(index: Index, centres: readonly string[]): Excerpt {
  const ids = [...nearest(index, centres)];
  let count = Math.min(ids.length, MAX_NEAR);
  let excerpt = among(index, ids.slice(0, count), count < ids.length);
  while (!fits(excerpt) && count > 1) excerpt = among(index, ids.slice(0, --count), true);
  return excerpt;
}

/** The whole graph if it is small. Otherwise the surroundings of its first error, else of the first nodes. */
export function overview(picture: Picture, index: Index): Excerpt {
  if (fits(picture)) return { ...picture, partial: false };
  const { nodes, focus } = picture;
  const start = nodes.find((node) => node.problems.length) ?? nodes.find(({ id }) => index.leaving(id).length);
  const centres = focus.length ? focus : start ? [start.id] : nodes.map(({ id }) => id);
  return { ...around(index, centres), partial: true };
}
