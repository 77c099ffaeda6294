// Has each import cycle entered so that the needs among its members are met.
import { append, cached } from "../../model/collections/maps";
import { components } from "../../model/collections/traversal";
import type { FileFacts } from "../../model/facts";
import { allows, MAY, UNKNOWN } from "../../model/flow/doubts";
import type { BindingGraph } from "../binding-graph";
import type { Move } from "../programs/module-graph";
import { EVERY, union } from "../programs/sets";
import type { ProgramSet } from "../programs/sets";
import type { AddedImports } from "./added-imports";
import { consistent, Cycle } from "./cycles";
import type { Ranks } from "./needs/earlier";
import { Evaluation } from "./evaluation";
import type { Need } from "./needs/need";
import type { Roots } from "./roots";
import { readsFrom, readThrows, usesOf } from "./needs/value-needs";
import type { Uses } from "./needs/value-needs";

/** An import from outside a cycle, or with no `importer` a root that is one of its members. */
interface Entrance {
  readonly file: FileFacts;
  readonly importer?: FileFacts;
  readonly move?: Move;
}

export class CycleOrder {
  /** The reads among the members of each cycle that an order must serve. */
  readonly needs: Need[] = [];
  /** The roots in which some need among the members of a cycle is not met. */
  failing: ProgramSet = 0n;
  readonly #cycles = new Map<FileFacts, Cycle>();
  /** The roots that have something of typewire. The others are evaluated as they are written. */
  readonly #wired: ProgramSet;
  #loaded: ReadonlySet<FileFacts> | undefined;

  /** `ranks` is the order of the project as it is written. */
  constructor(
    private readonly graph: BindingGraph,
    private readonly roots: Roots,
    private readonly imports: AddedImports,
    private readonly ranks: Ranks,
  ) {
    const wires = (file: FileFacts): boolean => file.injectables.length + file.requests.length + file.loads.length > 0;
    this.#wired = union(graph.files.filter(wires).map((file) => roots.having(file)));
  }

  /** Whether, as the project is written, it is a load that leads to a file. */
  #isLoaded(file: FileFacts): boolean {
    if (!this.#loaded) {
      const { modules } = this.graph;
      const loaded = new Set<FileFacts>();
      const evaluation = new Evaluation(modules.movesOf);
      const before = (importer: FileFacts, { file: next, written }: Move): void => {
        if (next && !evaluation.progress.has(next) && (!written || loaded.has(importer))) loaded.add(next);
      };
      for (const root of modules.roots) evaluation.play(root, { before });
      this.#loaded = loaded;
    }
    return this.#loaded.has(file);
  }

  /** An early read that the user's own imports make, and that may do no harm, stays as it is. */
  readonly #counts = (need: Need): boolean =>
    this.ranks.get(need.file)! < this.ranks.get(need.requester)! ||
    readThrows(this.graph.modules, need) ||
    (allows(MAY, need.doubts) && this.#isLoaded(need.requester));

  #usesIn(members: ReadonlySet<FileFacts>, guesses: boolean): Map<FileFacts, Uses> {
    const { calls, modules } = this.graph;
    return new Map([...members].map((file) => [file, usesOf(calls, modules, file, members, guesses)]));
  }

  /** All that speaks for one member to come before another: a read of its value, or of state that it has set. */
  readsIn(members: ReadonlySet<FileFacts>): Need[] {
    const uses = [...this.#usesIn(members, true)];
    const writers = uses.filter(([, { writes }]) => writes.length);
    const ofState = uses.flatMap(([requester, reader]) =>
      writers.flatMap(([file, writer]): Need[] => {
        if (!readsFrom(reader, writer) || !requester.flow?.top.length) return [];
        const index = requester.flow.top.findIndex(({ kind }) => kind !== "import");
        return [{ requester, index, doubts: UNKNOWN, roots: EVERY, file, step: Infinity, reason: { kind: "earlier" } }];
      }),
    );
    return [...uses.flatMap(([, { needs }]) => needs), ...ofState].filter(this.#counts);
  }

  /** The roots among its members first, then in the order of the project. */
  #entrances(): Map<Cycle, Entrance[]> {
    const entrances = new Map<Cycle, Entrance[]>();
    const { roots, own } = this.graph.modules;
    for (const file of roots) if (this.#cycles.has(file)) append(entrances, this.#cycles.get(file)!, { file });
    const evaluation = new Evaluation(this.imports.movesOf);
    const entered = new Map<FileFacts, Set<Cycle>>();
    const before = (importer: FileFacts, move: Move): void => {
      const cycle = move.file && this.#cycles.get(move.file);
      if (!cycle || cycle.members.has(importer) || !own.has(importer)) return;
      const known = cached(entered, importer, () => new Set<Cycle>());
      if (!known.has(cycle)) append(entrances, cycle, { file: move.file, importer, move });
      known.add(cycle);
    };
    for (const root of roots) if (this.roots.of(root) & this.#wired) evaluation.play(root, { before });
    return entrances;
  }

  /** Has all that the members of a cycle import from outside it evaluated ahead of a move, since it may prepare the ground. */
  #keepFirst(importer: FileFacts, move: Move, outside: readonly Move[]): void {
    const files = new Set(outside.flatMap(({ file, written, needed }) => (needed || written?.doubtful ? [] : file!)));
    for (const file of files) this.imports.add(importer, move, file);
  }

  #order(cycle: Cycle, entrances: readonly Entrance[], requests: readonly Need[]): void {
    const { imports } = this;
    let needs: readonly Need[] | undefined;
    const asWritten = new Map<FileFacts, Move[]>();
    const outsideFrom = (file: FileFacts): Move[] => cached(asWritten, file, () => cycle.outsideFrom(file));
    const inside = entrances.filter(({ importer }) => !importer);
    for (const { file, importer } of inside.length ? inside : entrances.slice(0, 1)) {
      cycle.gateway ??= file;
      if (!cycle.violationsFrom(file).length) continue;
      needs ??= [...consistent([...requests, ...this.readsIn(cycle.members)])];
      const [outside, moves] = [outsideFrom(file), imports.movesOf(file)];
      const start = cycle.repair(file, !importer, needs);
      if (cycle.gateway === file) cycle.gateway = start;
      // A root cannot be entered by another member, so it imports what must stay first itself.
      const first = !importer && imports.movesOf(file).find((move) => move.file && cycle.members.has(move.file));
      if (first)
        this.#keepFirst(
          file,
          first,
          outside.filter((move) => !moves.includes(move)),
        );
    }
    for (const { file, importer, move } of entrances) {
      const redirects = importer && file !== cycle.gateway && cycle.violationsFrom(file).length > 0;
      if (redirects) {
        this.#keepFirst(importer, move!, outsideFrom(file));
        imports.add(importer, move!, cycle.gateway!);
      }
      if (cycle.violationsFrom(redirects ? cycle.gateway! : file).length)
        this.failing |= this.roots.having(importer ?? file);
    }
  }

  /** `requests` are the needs that the modules import for themselves. */
  run(requests: readonly Need[]): void {
    const { own } = this.graph.modules;
    const byRequester = new Map<FileFacts, Need[]>();
    for (const need of requests) append(byRequester, need.requester, need);
    const among = new Map<Cycle, Need[]>();
    for (const part of components(own, this.imports.importsOf)) {
      if (part.length < 2 || !part.some((file) => own.has(file) && this.roots.having(file) & this.#wired)) continue;
      const members = new Set(part);
      const asked = part.flatMap((file) => byRequester.get(file) ?? []).filter(({ file }) => members.has(file));
      const reads = [...this.#usesIn(members, false).values()].flatMap(({ needs }) => needs).filter(this.#counts);
      if (!asked.length && !reads.length) continue;
      const cycle = new Cycle(members, [...asked, ...reads], this.imports);
      for (const read of reads) this.needs.push(read);
      for (const file of part) this.#cycles.set(file, cycle);
      among.set(cycle, asked);
    }
    const entrances = among.size ? this.#entrances() : undefined;
    // Each cycle comes after those that it imports, whose gateways are then among its imports.
    for (const [cycle, asked] of among) this.#order(cycle, entrances!.get(cycle) ?? [], asked);
  }

  /** The module to import for a file to be evaluated. */
  entranceTo(file: FileFacts): FileFacts {
    const cycle = this.#cycles.get(file);
    return cycle?.gateway && cycle.violationsFrom(file).length ? cycle.gateway : file;
  }
}
