// A load that may not run still becomes imports, since an ES module has no other way to get a file at once. The file
// that makes the load then takes their injectables out of the container again, until the load runs.
import type { Trigger } from "../../model/calls/triggers";
import type { Arrangement } from "../../model/changes/arrangement";
import { append } from "../../model/collections/maps";
import { reach } from "../../model/collections/traversal";
import type { FileFacts, LoadFact } from "../../model/facts";
import { DIRECT, Doubt, UNKNOWN } from "../../model/flow/doubts";
import type { BindingGraph } from "../binding-graph";
import type { Roots } from "../order/roots";
import type { ProgramSet } from "../programs/sets";

export interface DeferredLoad {
  readonly load: LoadFact;
  readonly caller: FileFacts;
  /** Its files and what they import, but for those that the caller has anyway. */
  readonly files: ReadonlySet<FileFacts>;
  /** The steps that run it in the root container while a module is evaluated. */
  readonly triggers: readonly Trigger[];
  /** No condition stands in its way. */
  readonly sure: boolean;
}

const declares = (file: FileFacts): boolean => file.injectables.some((item) => item.placement !== "function");
const idsOf = (files: readonly FileFacts[] = []): string[] => [...new Set(files.map((file) => file.module))].sort();

export class DeferredLoads {
  /** What a request needs before its load runs, where that load is sure to. It is not held. */
  readonly early = new Set<FileFacts>();
  readonly #loads: DeferredLoad[] = [];
  readonly #covering = new Map<FileFacts, DeferredLoad[]>();

  constructor(
    private readonly graph: BindingGraph,
    private readonly roots: Roots,
  ) {
    const { files } = graph.facts;
    const apart = files.some((file) => file.opensContainers && !file.test);
    for (const caller of files) for (const load of caller.loads) if (load.conditional) this.#add(load, caller, apart);
  }

  /** Where containers are kept `apart`, a callback may run the load in one of its own. */
  #add(load: LoadFact, caller: FileFacts, apart: boolean): void {
    const { modules } = this.graph;
    const firm = reach([caller], modules.firmImportsOf);
    const loose = (files: readonly FileFacts[]): FileFacts[] => files.filter((file) => !firm.has(file));
    const files = reach(loose(modules.named(load.files)), (file) => loose(modules.firmImportsOf(file)));
    const direct = this.graph.triggers.of(load, DIRECT, Doubt.Detached);
    const triggers = direct.length || apart ? direct : this.graph.triggers.of(load, UNKNOWN);
    const sure = !load.branched && triggers.some((trigger) => trigger.certain || !direct.length);
    const deferred = { load, caller, files, triggers, sure };
    this.#loads.push(deferred);
    for (const file of files) append(this.#covering, file, deferred);
  }

  covering(file: FileFacts): readonly DeferredLoad[] {
    return this.#covering.get(file) ?? [];
  }

  /** The roots in which a file's injectables wait for a load. With `unsure`, for none that is sure to run. */
  waiting(file: FileFacts, only?: "unsure"): ProgramSet {
    let [waiting, sure] = [0n, 0n];
    for (const load of this.covering(file)) {
      waiting |= this.roots.having(load.caller);
      if (only && load.sure) sure |= this.roots.having(load.caller);
    }
    return waiting && waiting & ~sure & ~this.roots.registering(file);
  }

  /** Each caller holds the files that wait for its loads, and each root releases those that it must not wait for. */
  *arrangements(): Iterable<[FileFacts, Arrangement]> {
    if (!this.#loads.length) return;
    const { roots } = this;
    const { modules, facts } = this.graph;
    const holds = new Map<LoadFact, FileFacts[]>();
    const releases = new Map<FileFacts, FileFacts[]>();
    const dynamic = new Set(
      facts.files.flatMap((file) => modules.named(file.imports.flatMap((item) => (item.certain ? [] : item.file)))),
    );
    const onDemand = [...dynamic].reduce((all, file) => all | roots.of(file), 0n);
    for (const { load, caller, files } of this.#loads) {
      const having = roots.having(caller);
      const waits = (file: FileFacts): boolean =>
        declares(file) &&
        (load.branched || !(this.early.has(file) || dynamic.has(file))) &&
        !(having && !(having & ~roots.registering(file)));
      const held = [...files].filter(waits);
      holds.set(load, held);
      for (const file of held)
        for (const root of roots.files((having | onDemand) & roots.registering(file))) append(releases, root, file);
    }
    for (const { caller } of this.#loads) yield [caller, { holds: caller.loads.map((load) => idsOf(holds.get(load))) }];
    for (const [root, files] of releases) yield [root, { releases: idsOf(files) }];
  }
}
