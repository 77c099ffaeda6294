// What moves up with a declaring file, because it comes between the requester and that file as the program is written:
// the imports that stand for their effect, as `dotenv/config` does, and the earlier members of the lists that it is in.
import { overlaps } from "../../../model/calls/code";
import { ENVIRONMENT } from "../../../model/calls/platform";
import { append, cached } from "../../../model/collections/maps";
import { components, leadingTo } from "../../../model/collections/traversal";
import type { FileFacts } from "../../../model/facts";
import { topOf } from "../../../model/flow";
import { UNKNOWN } from "../../../model/flow/doubts";
import type { BindingGraph } from "../../binding-graph";
import type { DeferredLoads } from "../../loads/deferred";
import type { Move } from "../../programs/module-graph";
import { union } from "../../programs/sets";
import { Evaluation } from "../evaluation";
import type { Need } from "./need";
import type { Roots } from "../roots";

export type Ranks = ReadonlyMap<FileFacts, number>;

/** For each file, the lists that its injectables are in, as the files of all their members. */
function listsByFile({ dependencies }: BindingGraph): Map<FileFacts, FileFacts[][]> {
  const lists = new Map<FileFacts, FileFacts[][]>();
  for (const { candidates } of new Set(
    dependencies.flatMap((item) => (item.lookup.kind === "list" ? item.resolution : [])),
  )) {
    // Registration decides only among those of one `order`.
    const ties = new Map<number, FileFacts[]>();
    for (const { file, options, injectable } of candidates) if (injectable) append(ties, options.order ?? 0, file);
    for (const files of ties.values()) if (files.length > 1) for (const file of files) append(lists, file, files);
  }
  return lists;
}

export class Earlier {
  readonly needs: Need[] = [];
  /** For each requester, the order of the first program that has it. */
  readonly ranks = new Map<FileFacts, Ranks>();
  /** The requesters whose programs have the members of a list in different orders. */
  readonly disputed = new Set<FileFacts>();
  readonly #lists: ReadonlyMap<FileFacts, readonly (readonly FileFacts[])[]>;
  /** The files whose evaluation makes a request or a load, itself or through an import. */
  readonly #wiring: ReadonlySet<FileFacts>;
  readonly #setters = new Map<FileFacts, boolean>();

  constructor(
    private readonly graph: BindingGraph,
    private readonly roots: Roots,
    private readonly deferred: DeferredLoads,
    needs: readonly Need[],
  ) {
    const { modules } = graph;
    const { importsOf } = modules;
    const requesters = new Set(needs.map((need) => need.requester));
    this.#lists = listsByFile(graph);
    this.#wiring = leadingTo(
      components(modules.own, importsOf),
      importsOf,
      (file) => requesters.has(file) || file.loads.length > 0,
    );
    const importers = [...modules.own].filter((file) => modules.movesOf(file).some((move) => this.#isForEffect(move)));
    if (!importers.length && !this.#lists.size) return;
    // A test is like the program that it imports, unless it has such imports of its own.
    const programs = roots.all & ~roots.tests;
    const planned =
      programs | union(importers.map((file) => roots.having(file)).filter((having) => !(having & programs)));
    const byRoot = new Map<FileFacts, Map<FileFacts, Need[]>>();
    for (const need of needs)
      for (const root of roots.files(need.roots & planned))
        append(
          cached(byRoot, root, () => new Map()),
          need.requester,
          need,
        );
    for (const root of modules.roots) if (byRoot.has(root)) this.#plan(root, byRoot.get(root)!, ~planned);
  }

  #setsEnvironment(file: FileFacts): boolean {
    const { calls } = this.graph;
    const sets = (index: number): boolean =>
      calls
        .effectsOf(calls.statementsOf(file)[index])
        .some((effect) => effect.kind === "write" && overlaps(effect.state, ENVIRONMENT));
    return cached(this.#setters, file, () =>
      topOf(file).some(({ kind }, index) => (kind === "write" || kind === "call") && sets(index)),
    );
  }

  #isForEffect({ file, written }: Move): boolean {
    return Boolean(file && written) && !this.#wiring.has(file!) && (written!.effect || this.#setsEnvironment(file!));
  }

  /** The order of a program as it is written, and the modules in it that are imported for their effect. */
  #asWritten(root: FileFacts): { ranks: Ranks; effects: Set<FileFacts> } {
    const { modules } = this.graph;
    const ranks = new Map<FileFacts, number>();
    const effects = new Set<FileFacts>();
    let blocked = false;
    new Evaluation(modules.movesOf).play(root, {
      finished: (file) => ranks.set(file, ranks.size),
      imported: (importer, move) => {
        if (!modules.own.has(importer) || !move.written) return;
        // Files that are imported for their effect may count on each other's order, as those that add routes do.
        if (this.#wiring.has(move.file!)) blocked ||= move.written.effect;
        else if (
          this.#isForEffect(move) &&
          (!blocked || !modules.own.has(move.file!) || this.#setsEnvironment(move.file!))
        )
          effects.add(move.file!);
      },
    });
    return { ranks, effects };
  }

  #plan(root: FileFacts, byRequester: ReadonlyMap<FileFacts, readonly Need[]>, followers: bigint): void {
    const { roots, deferred } = this;
    const { ranks, effects } = this.#asWritten(root);
    const rankOf = (file: FileFacts): number => ranks.get(file) ?? -1;
    for (const [requester, needs] of byRequester) {
      const moved = needs
        .filter(({ file }) => rankOf(file) > rankOf(requester) && file !== root)
        .sort((a, b) => rankOf(b.file) - rankOf(a.file));
      const taken = new Set<unknown>();
      const listed: FileFacts[] = [];
      const bring = (files: Iterable<FileFacts>, need: Need): FileFacts[] => {
        if (taken.has(files)) return [];
        taken.add(files);
        const between = [...files].filter(
          (file) => rankOf(requester) < rankOf(file) && rankOf(file) < rankOf(need.file),
        );
        const free = between.filter((file) => !(deferred.waiting(file) & roots.of(root)));
        for (const file of free) {
          const among = roots.of(root) | (need.roots & followers & roots.registering(file));
          this.needs.push({
            ...need,
            file,
            step: Infinity,
            doubts: UNKNOWN,
            roots: among,
            reason: { kind: "earlier" },
          });
        }
        return free;
      };
      for (const need of moved) {
        bring(effects, need);
        for (const list of this.#lists.get(need.file) ?? []) listed.push(need.file, ...bring(list, need));
      }
      const first = cached(this.ranks, requester, () => ranks);
      const inFirst = listed.filter((file) => first.has(file)).sort((a, b) => rankOf(a) - rankOf(b));
      if (inFirst.some((file, at) => at > 0 && first.get(file)! < first.get(inFirst[at - 1])!))
        this.disputed.add(requester);
    }
  }
}
