// What comes through a lazy proxy, a Provider or a method's own request is built after its dependent, so the order of
// construction is not enough to dispose by.
import { hasJoined } from "../core/join";
import type { Container, Entry, Owner } from "../core/format-1";
import { requestedBy, heldBy, usesEpoch } from "./uses";

type Edges = (entry: Entry) => Entry[];

/** Tarjan's components of all that `roots` reach, dependencies first. It does not recurse: chains can be long. */
function components(roots: readonly Entry[], edges: Edges): Entry[][] {
  const found: Entry[][] = [];
  const open: Entry[] = [];
  /** An open entry's index in `open`, and `Infinity` for one whose component is complete. */
  const places = new Map<Entry, number>();
  const path = [{ at: -1, low: -1, rest: [...roots].reverse() }];
  while (path.length) {
    const step = path.at(-1)!;
    const next = step.rest.pop();
    if (next && places.has(next)) {
      step.low = Math.min(step.low, places.get(next)!);
    } else if (next) {
      const at = open.push(next) - 1;
      places.set(next, at);
      path.push({ at, low: at, rest: edges(next).reverse() });
    } else if (path.pop()!.low < step.at) {
      path.at(-1)!.low = Math.min(path.at(-1)!.low, step.low);
    } else if (path.length) {
      found.push(open.splice(step.at));
      for (const entry of found.at(-1)!) places.set(entry, Infinity);
    }
  }
  return found;
}

/**
 * Sorts by the first kind of edge, and the members of a cycle by the next, which is surer. Those of a cycle in the last
 * keep their order of construction, which honours the eager edges among them.
 */
function sorted(entries: readonly Entry[], [edges, ...surer]: Edges[]): readonly Entry[] {
  if (!edges || entries.length < 2) return entries;
  const built = new Map(entries.map((entry, at) => [entry, at]));
  return components(entries, edges).flatMap((component) => {
    const members = component.filter((entry) => built.has(entry)).sort((a, b) => built.get(a)! - built.get(b)!);
    return sorted(members, surer);
  });
}

/** Each entry's position in the order of disposal, or `null` where the order of construction holds. */
type Ranks = Map<Entry, number> | null;

function rank(entries: readonly Entry[], container: Container): Ranks {
  const sure: Edges = (entry) => heldBy(entry, container);
  const possible: Edges = (entry) => [...sure(entry), ...requestedBy(entry, container)];
  const built = [...new Set(entries)];
  const order = sorted(built, [possible, sure]);
  // Ranks put the instances of one transient together, which only a proxy or a Provider calls for.
  const holds = !hasJoined("watch", "uses") && order.every((entry, at) => entry === built[at]);
  return holds ? null : new Map(order.map((entry, at) => [entry, at]));
}

/** The scopes of a server own the same few things again and again, so the ranks are kept by what was owned. */
interface Memo {
  ranks?: Ranks;
  next?: Map<Entry, Memo>;
}

const memos = /* @__PURE__ */ new WeakMap<Container, { epoch: number; size: number; root: Memo }>();

const MAX_MEMOS = 2000;

function memoFor(owned: Owner["owned"], container: Container): Memo {
  let epoch = usesEpoch;
  for (let level: Container | undefined = container; level; level = level.parent) epoch += level.epoch;
  let kept = memos.get(container);
  if (kept?.epoch !== epoch || kept.size > MAX_MEMOS) memos.set(container, (kept = { epoch, size: 0, root: {} }));
  let memo = kept.root;
  for (const { entry } of owned) {
    // A child's entry must not be kept by its parent.
    if (entry.container.parent && entry.container !== container) return {};
    const next = (memo.next ??= new Map<Entry, Memo>());
    if (!next.has(entry)) {
      next.set(entry, {});
      kept.size++;
    }
    memo = next.get(entry)!;
  }
  return memo;
}

/** Puts each instance behind all that it uses, as `container` answers its requests. */
export function sortDependenciesFirst(owned: Owner["owned"], container: Container): void {
  if (owned.length < 2) return;
  const memo = memoFor(owned, container);
  const entries = (): Entry[] => owned.map(({ entry }) => entry);
  const ranks = memo.ranks === undefined ? (memo.ranks = rank(entries(), container)) : memo.ranks;
  if (ranks) owned.sort((a, b) => ranks.get(a.entry)! - ranks.get(b.entry)!);
}
