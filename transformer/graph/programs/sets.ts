// Sets of a project's programs, one bit each. The check walks the graph once and carries these sets along, so that a
// thousand entry files do not cost a thousand walks.
import { components } from "../../model/collections/traversal";
import type { Successors } from "../../model/collections/traversal";

/** Never a key of a `Map` or a `Set`: the engine hashes only the lowest 64 bits. */
export type ProgramSet = bigint;

export const EVERY: ProgramSet = -1n;

export function only(index: number): ProgramSet {
  return 1n << BigInt(index);
}

/** The index of the first program of a set that is not empty. */
export function firstOf(programs: ProgramSet): number {
  return (programs & -programs).toString(2).length - 1;
}

export function membersOf(programs: ProgramSet): number[] {
  const digits = programs.toString(2);
  const members: number[] = [];
  for (let at = digits.indexOf("1"); at >= 0; at = digits.indexOf("1", at + 1)) members.push(digits.length - 1 - at);
  return members.reverse();
}

export function union(sets: readonly ProgramSet[]): ProgramSet {
  return sets.reduce((all, set) => all | set, 0n);
}

/** For each vertex, the programs in which a seed leads to it. A vertex exists only in those that `admits` gives. */
export function propagate<V>(
  seeds: ReadonlyMap<V, ProgramSet>,
  next: Successors<V>,
  admits: (vertex: V) => ProgramSet = () => EVERY,
): Map<V, ProgramSet> {
  const reached = new Map<V, ProgramSet>();
  const grows = (vertex: V, programs: ProgramSet): boolean => {
    const before = reached.get(vertex) ?? 0n;
    const after = before | (programs & admits(vertex));
    if (after !== before) reached.set(vertex, after);
    return after !== before;
  };
  for (const [vertex, programs] of seeds) grows(vertex, programs);
  // Each component comes after all that lead to it, so only the members of a loop are visited twice.
  for (const part of components(seeds.keys(), next).reverse()) {
    const members = part.length > 1 ? new Set(part) : undefined;
    const waiting = members ? new Set(part) : undefined;
    for (const vertex of waiting ?? part) {
      waiting?.delete(vertex);
      const programs = reached.get(vertex);
      if (!programs) continue;
      for (const other of next(vertex)) if (grows(other, programs) && members?.has(other)) waiting!.add(other);
    }
  }
  return reached;
}

/** For each vertex that `starts` lead to, the union of its own bits and of those of all that it leads to. */
export function gather<V>(starts: Iterable<V>, next: Successors<V>, bits: ReadonlyMap<V, bigint>): Map<V, bigint> {
  const below = new Map<V, bigint>();
  for (const part of components(starts, next)) {
    let all = 0n;
    for (const vertex of part)
      for (const set of [bits.get(vertex), ...next(vertex).map((other) => below.get(other))]) if (set) all |= set;
    for (const vertex of part) below.set(vertex, all);
  }
  return below;
}

/** How items tell programs apart. */
export interface Criteria<T, R> {
  /** The programs that have the item. */
  presence(item: T): ProgramSet;
  /** The other sets on whose two sides the item differs. */
  borders?(item: T): readonly ProgramSet[];
  /** The result for programs that have the same `items`, and differ in none of them. */
  result(items: T[], programs: ProgramSet): R;
}

interface Part<T, R> {
  readonly programs: ProgramSet;
  readonly inherited: readonly T[];
  content?: { readonly halves: Part<T, R>[] } | { readonly result: R };
}

function examine<T, R>({ programs, inherited }: Part<T, R>, criteria: Criteria<T, R>): Part<T, R>["content"] & object {
  const items = inherited.filter((item) => criteria.presence(item) & programs);
  const single = (programs & (programs - 1n)) === 0n;
  const cuts = (single ? [] : items)
    .flatMap((item) => [criteria.presence(item), ...(criteria.borders?.(item) ?? [])])
    .map((set) => set & programs)
    .filter((set) => set && set !== programs);
  if (!cuts.length) return { result: criteria.result(items, programs) };
  // Where each program has an item of its own, cutting at many borders at once keeps the tree shallow.
  const half = union(cuts.slice(0, (cuts.length + 1) >> 1));
  const cut = half === programs ? cuts[0] : half;
  return { halves: [programs & ~cut, cut].map((set) => ({ programs: set, inherited: items })) };
}

/**
 * Divides `programs` into parts that `items` cannot tell apart, on demand.
 * The function that it returns gives the result of each part that meets `wanted`.
 */
export function partition<T, R>(
  programs: ProgramSet,
  items: readonly T[],
  criteria: Criteria<T, R>,
): (wanted: ProgramSet) => R[] {
  const root: Part<T, R> = { programs, inherited: items };
  return (wanted) => {
    const results: R[] = [];
    const stack = [root];
    for (let part = stack.pop(); part; part = stack.pop()) {
      if (!(part.programs & wanted)) continue;
      const content = (part.content ??= examine(part, criteria));
      if ("halves" in content) stack.push(...content.halves);
      else results.push(content.result);
    }
    return results;
  };
}
