// A load that may not run still becomes imports, since an ES module has no other way to get a file at once. The file
// that makes the load then takes their injectables out of the container again, until the load runs.
import type { FileFacts, LoadFact } from "../../../model/facts";
import { append, cached } from "../../maps";
import { reach } from "../../traversal";
import { moduleLevelLoads } from "../module-level";
import type { Trigger } from "../module-level";
import type { Modules } from "../modules";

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

export class Deferred {
  readonly loads: DeferredLoad[] = [];
  /** What a request needs before its load runs, where that load is sure to. It is not held. */
  readonly early = new Set<FileFacts>();
  readonly #covering = new Map<FileFacts, DeferredLoad[]>();
  readonly #firm = new Map<FileFacts, ReadonlySet<FileFacts>>();

  constructor(private readonly modules: Modules) {
    const { project } = modules;
    for (const caller of project.files) {
      for (const load of caller.loads) if (load.conditional) this.#add(load, caller);
    }
  }

  #add(load: LoadFact, caller: FileFacts): void {
    const { modules } = this;
    const firm = this.firmOf(caller);
    const loose = (files: readonly FileFacts[]): FileFacts[] => files.filter((file) => !firm.has(file));
    const files = reach(loose(modules.named(load.files)), (file) => loose(modules.firmImportsOf(file)));
    const direct = moduleLevelLoads(modules.project).get(load);
    const apart = modules.project.files.some((file) => file.opensContainers && !file.test);
    const triggers = direct ?? (apart ? undefined : moduleLevelLoads(modules.project, "any").get(load)) ?? [];
    const sure = !load.branched && triggers.some((trigger) => trigger.certain || !direct);
    const deferred = { load, caller, files, triggers, sure };
    this.loads.push(deferred);
    for (const file of files) append(this.#covering, file, deferred);
  }

  /** The files whose injectables register whenever `file` is evaluated. */
  firmOf(file: FileFacts): ReadonlySet<FileFacts> {
    return cached(this.#firm, file, () => reach([file], this.modules.firmImportsOf));
  }

  covering(file: FileFacts): readonly DeferredLoad[] {
    return this.#covering.get(file) ?? [];
  }

  /** For each load the files that wait for it, and for each root those of them that it must not wait for. */
  settle(): { holds: Map<LoadFact, FileFacts[]>; releases: Map<FileFacts, FileFacts[]> } {
    const { modules } = this;
    const holds = new Map<LoadFact, FileFacts[]>();
    const releases = new Map<FileFacts, FileFacts[]>();
    if (!this.loads.length) return { holds, releases };
    const closures = modules.roots.map((root) => ({ root, closure: modules.closureOf(root) }));
    const dynamic = new Set(
      modules.project.files.flatMap((file) =>
        modules.named(file.imports.flatMap((item) => (item.certain ? [] : item.file))),
      ),
    );
    for (const { load, caller, files } of this.loads) {
      const roots = closures.filter(({ closure }) => closure.has(caller)).map(({ root }) => root);
      const waits = (file: FileFacts): boolean =>
        declares(file) &&
        (load.branched || !(this.early.has(file) || dynamic.has(file))) &&
        !(roots.length && roots.every((root) => this.firmOf(root).has(file)));
      const held = [...files].filter(waits);
      holds.set(load, held);
      for (const root of new Set([...roots, ...modules.roots.filter((file) => dynamic.has(file))])) {
        for (const file of held) if (this.firmOf(root).has(file)) append(releases, root, file);
      }
    }
    return { holds, releases };
  }
}
