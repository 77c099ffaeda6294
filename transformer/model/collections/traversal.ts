// Walks over any directed graph. None recurses, so depth is no limit.

export type Successors<V> = (vertex: V) => readonly V[];

/** `starts` and all that they lead to, nearest first. */
export function reach<V>(starts: Iterable<V>, next: Successors<V>): Set<V> {
  const seen = new Set(starts);
  for (const vertex of seen) for (const other of next(vertex)) seen.add(other);
  return seen;
}

/** The strongly connected components that `starts` lead to (Tarjan). Each comes after all that it leads to. */
export function components<V>(starts: Iterable<V>, next: Successors<V>): V[][] {
  const found: V[][] = [];
  const open: V[] = [];
  /** A vertex's place in `open`; `Infinity` once its component is complete. */
  const places = new Map<V, number>();
  const path: { place: number; low: number; ahead: readonly V[]; taken: number }[] = [];
  const enter = (vertex: V): void => {
    const place = open.push(vertex) - 1;
    places.set(vertex, place);
    path.push({ place, low: place, ahead: next(vertex), taken: 0 });
  };
  for (const start of starts) {
    if (!places.has(start)) enter(start);
    while (path.length) {
      const step = path[path.length - 1];
      if (step.taken < step.ahead.length) {
        const vertex = step.ahead[step.taken++];
        const place = places.get(vertex);
        if (place === undefined) enter(vertex);
        else step.low = Math.min(step.low, place);
        continue;
      }
      path.pop();
      if (step.low < step.place) {
        path[path.length - 1].low = Math.min(path[path.length - 1].low, step.low);
      } else {
        const component = open.splice(step.place);
        for (const vertex of component) places.set(vertex, Infinity);
        found.push(component);
      }
    }
  }
  return found;
}

/** Those of `parts`, the components of a graph, that no other leads to. */
export function rootComponents<V>(parts: readonly V[][], next: Successors<V>): V[][] {
  const entered = new Set<V>();
  const found: V[][] = [];
  for (const part of parts.toReversed()) {
    if (!part.some((vertex) => entered.has(vertex))) found.push(part);
    for (const vertex of part) for (const other of next(vertex)) entered.add(other);
  }
  return found.reverse();
}

/** The vertices of `parts`, the components of a graph, that pass `test` or lead to one that does. */
export function leadingTo<V>(parts: readonly V[][], next: Successors<V>, test: (vertex: V) => boolean): Set<V> {
  const found = new Set<V>();
  for (const part of parts) {
    const leads = part.some((vertex) => test(vertex) || next(vertex).some((other) => found.has(other)));
    if (leads) for (const vertex of part) found.add(vertex);
  }
  return found;
}
