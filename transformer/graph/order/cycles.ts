// The order within an import cycle. A module that has started does not start again, so it runs after those that it goes on
// to import. The rule: before a module starts, start each one that needs it and that it would otherwise import.
import { append, cached } from "../../model/collections/maps";
import { components } from "../../model/collections/traversal";
import type { FileFacts } from "../../model/facts";
import { allows, MAY, MUST } from "../../model/flow/doubts";
import type { Move } from "../programs/module-graph";
import type { AddedImports } from "./added-imports";
import { Evaluation, NeedIndex, violationsFrom } from "./evaluation";
import type { Need } from "./needs/need";

/** A read beats a request that is as sure, since the read may work as the program is written. */
function weakness({ doubts, reason }: Need): number {
  const level = doubts === MUST ? 0 : allows(MAY, doubts) ? 1 : 2;
  return reason.kind === "earlier" ? 6 : 2 * level + (reason.kind === "value" ? 0 : 1);
}

/** As many of the needs as do not contradict each other, the surest first. */
export function consistent(needs: readonly Need[]): Set<Need> {
  const all = new Map<FileFacts, FileFacts[]>();
  for (const { requester, file } of needs) append(all, requester, file);
  const partOf = new Map<FileFacts, FileFacts[]>();
  for (const part of components(all.keys(), (file) => all.get(file) ?? []))
    for (const file of part) partOf.set(file, part);
  const contested = ({ requester, file }: Need): boolean => partOf.get(requester) === partOf.get(file);
  const kept = new Set(needs.filter((need) => !contested(need)));
  const edges = new Map<FileFacts, Set<FileFacts>>();
  const leads = (from: FileFacts, to: FileFacts): boolean => {
    const reached = new Set([from]);
    for (const file of reached) for (const other of edges.get(file) ?? []) if (reached.add(other).has(to)) return true;
    return from === to;
  };
  for (const need of needs.filter(contested).sort((a, b) => weakness(a) - weakness(b))) {
    const own = cached(edges, need.requester, () => new Set<FileFacts>());
    if (!own.has(need.file) && leads(need.file, need.requester)) continue;
    own.add(need.file);
    kept.add(need);
  }
  return kept;
}

/** The modules of one strongly connected component of the imports. Once one starts, all are evaluated. */
export class Cycle {
  /** The member to enter by, where the one that an import names will not do. */
  gateway: FileFacts | undefined;
  readonly #needs: NeedIndex;
  readonly #violations = new Map<FileFacts, readonly Need[]>();

  /** `needs` are those between its members that an order must meet. */
  constructor(
    readonly members: ReadonlySet<FileFacts>,
    needs: readonly Need[],
    private readonly imports: AddedImports,
  ) {
    this.#needs = new NeedIndex(needs);
  }

  readonly #isMember = (file: FileFacts): boolean => this.members.has(file);

  violationsFrom(entry: FileFacts): readonly Need[] {
    return cached(this.#violations, entry, () =>
      violationsFrom(entry, this.imports.movesOf, this.#needs, this.#isMember),
    );
  }

  /**
   * Adds the imports by which an evaluation that comes to `entry` meets `needs`, which must not contradict each other.
   * Gives the member to start with. That is `entry` if it is `forced`, as the file that Node starts is.
   */
  repair(entry: FileFacts, forced: boolean, needs: readonly Need[]): FileFacts {
    const { imports } = this;
    const due = new NeedIndex(needs, ({ requester, index }) => imports.slotBefore(requester, index));
    const evaluation = new Evaluation(imports.movesOf);
    const [needed, needers] = [new Map<FileFacts, FileFacts[]>(), new Map<FileFacts, Set<FileFacts>>()];
    for (const { requester, file } of needs) {
      append(needed, requester, file);
      cached(needers, file, () => new Set<FileFacts>()).add(requester);
    }
    const isFresh = (file: FileFacts): boolean => this.members.has(file) && !evaluation.progress.has(file);
    /** A module that needs `start`, and that would run before it if `start` were started now. */
    const overtaker = (start: FileFacts): FileFacts | undefined => {
      const reached = new Set(needers.has(start) ? [start] : []);
      for (const file of reached) {
        if (needers.get(start)!.has(file)) return file;
        for (const other of [...imports.importsOf(file), ...(needed.get(file) ?? [])])
          if (isFresh(other)) reached.add(other);
      }
      return undefined;
    };
    const first = (wanted: FileFacts): FileFacts => {
      let file = wanted;
      for (let other = overtaker(file); other; other = overtaker(file)) file = other;
      return file;
    };
    const start = forced ? entry : first(entry);
    evaluation.play(start, {
      enters: this.#isMember,
      before(file, move): Move | undefined {
        const lacking = due.at(file, move).find((need) => isFresh(need.file));
        const wanted = lacking?.file ?? move.file;
        const next = wanted && isFresh(wanted) ? first(wanted) : undefined;
        return next && (lacking || next !== wanted) && imports.modules.own.has(file)
          ? imports.add(file, move, next)
          : undefined;
      },
    });
    this.#violations.clear();
    return start;
  }

  /** The modules outside it that its members import, in the order in which an evaluation from `entry` comes to them. */
  outsideFrom(entry: FileFacts): Move[] {
    const moves: Move[] = [];
    new Evaluation(this.imports.movesOf).play(entry, {
      enters: this.#isMember,
      imported: (_importer, move) => this.members.has(move.file!) || moves.push(move),
    });
    return moves;
  }
}
