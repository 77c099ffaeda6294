// The default namespace that each program's loads give to a file. At run time the first load of a file decides.
import type { FileFacts, LoadFact } from "../../model/facts";
import type { Binding } from "../resolution/binding-index";
import { append, cached } from "../../model/collections/maps";
import type { ProgramSet } from "./sets";
import type { Programs } from "./entries";

/** `null` where only the run knows it. */
type Namespace = string | null | undefined;

export interface Namespaces {
  /** Some load of the project has a default namespace. */
  readonly any: boolean;
  /** The loads that may give one to a binding. */
  loadsOf(binding: Binding): readonly { readonly caller: FileFacts; readonly load: LoadFact }[];
  /** The sets of programs that may disagree on a source's namespace. */
  borders(binding: Binding): ProgramSet[];
  /** A source as it is in programs that agree on it. */
  placed(binding: Binding, programs: ProgramSet): Binding;
}

/** For each namespace that a load gives to a file, the programs that may make such a load and those that do. */
type Loadings = Map<Namespace, { possible: ProgramSet; certain: ProgramSet }>;

function loadingsByPath(files: readonly FileFacts[], programs: Programs): Map<string, Loadings> {
  const byPath = new Map<string, Loadings>();
  if (files.every((file) => file.loads.every((load) => load.defaultNamespace === undefined))) return byPath;
  for (const caller of files) {
    const { possible, certain } = programs.of(caller);
    const decided = new Set<string>();
    for (const load of possible ? caller.loads : []) {
      for (const path of load.files) {
        if (decided.has(path)) continue;
        if (!load.conditional) decided.add(path);
        const loadings = cached(byPath, path, (): Loadings => new Map());
        const sets = cached(loadings, load.defaultNamespace, () => ({ possible: 0n, certain: 0n }));
        sets.possible |= possible;
        if (!load.conditional) sets.certain |= certain;
      }
    }
  }
  return byPath;
}

export function namespacesOf(files: readonly FileFacts[], programs: Programs): Namespaces {
  const byPath = loadingsByPath(files, programs);
  const loads = new Map<string, { caller: FileFacts; load: LoadFact }[]>();
  for (const caller of files) {
    for (const load of caller.loads)
      if (load.defaultNamespace !== undefined) for (const path of load.files) append(loads, path, { caller, load });
  }
  const takesDefault = ({ injectable, options }: Binding): boolean =>
    injectable !== undefined && injectable.placement !== "function" && options.namespace === undefined;
  const loadings = (binding: Binding): Loadings | undefined =>
    takesDefault(binding) ? byPath.get(binding.file.file) : undefined;

  return {
    any: loads.size > 0,
    loadsOf: (binding) => (takesDefault(binding) && loads.get(binding.file.file)) || [],
    borders: (binding) => [...(loadings(binding)?.values() ?? [])].flatMap((sets) => [sets.possible, sets.certain]),
    placed(binding, among) {
      const given = [...(loadings(binding) ?? [])].filter(([, sets]) => sets.possible & among);
      if (given.every(([namespace]) => namespace === undefined)) return binding;
      const [[namespace, { certain }]] = given;
      return given.length === 1 && namespace !== null && certain & among
        ? { ...binding, options: { ...binding.options, namespace } }
        : { ...binding, unknown: [...binding.unknown, "namespace"] };
    },
  };
}
