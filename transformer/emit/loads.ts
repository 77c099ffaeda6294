// Joins a file's own rewrites with what the order of the whole project asks of it.
import type { FileSummary } from "../model/summary";
import type { Arrangement } from "../model/changes/arrangement";
import type { FileFacts, LoadFact } from "../model/facts";
import type { Rewrite } from "../model/changes/rewrites";
import type { FileOrder } from "./target";

/** Says which of the files that a load finds it imports. */
export type LoadFilter = (load: LoadFact, loaded: string) => boolean;

export interface Arranged {
  readonly rewrites: readonly Rewrite[];
  readonly order: FileOrder;
}

/** `facts` have only the files that each load takes. The rewrites still have all that it finds. */
export function arranged(
  { outline, rewrites, statements }: Pick<FileSummary, "outline" | "rewrites" | "statements">,
  facts: FileFacts,
  { ahead, namespaces, releases, holds = [] }: Arrangement,
  keep?: LoadFilter,
): Arranged {
  const held: NonNullable<FileOrder["held"]>[number][] = [];
  let count = 0;
  const narrowed = rewrites.map((rewrite) => {
    if (rewrite.kind !== "load") return rewrite;
    const waiting = new Set(holds[count]);
    const load = facts.loads[count++];
    const taken = new Set(load.files.filter((file) => !keep || keep(load, file)));
    // Another program's entry is still named: where it is the program that runs, the load applies to it too.
    const modules = rewrite.modules.flatMap((item) =>
      taken.has(item.file) ? item : keep || load.onlyNeeded ? [] : { ...item, file: outline.file },
    );
    const listed = modules.map(({ module }) => module).filter((module) => waiting.delete(module));
    if (listed.length) held.push({ modules: listed, imported: [...waiting] });
    // The runtime reads no option but this one.
    return { ...rewrite, modules, options: load.defaultNamespace === undefined ? undefined : rewrite.options };
  });
  const hoisted = new Set(facts.loads.flatMap((load) => (load.conditional ? [] : load.files)));
  const deferred = facts.loads.flatMap((load) => load.files.filter((file) => !hoisted.has(file)));
  const before = (ahead ?? []).flatMap(({ slot, imports }) => {
    if (typeof slot !== "number" || !imports.length) return [];
    const { start } = facts.flow!.top[slot].at!;
    return { statement: statements.find(({ end }) => start < end)!, imports };
  });
  return { rewrites: narrowed, order: { ahead, before, deferred, held, namespaces, releases } };
}
