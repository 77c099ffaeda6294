// Which files a request can draw on. It rests on the graph's own answers, so it knows all that the check knows.
import type { FileFacts } from "../../model/facts";
import { append, cached } from "../../model/collections/maps";
import type { Binding } from "../resolution/binding-index";
import { resolve } from "../resolution/composite-requests";
import type { ResolvedLookup } from "../resolution/composite-requests";
import { involved } from "../resolution/lookups";
import type { Resolution } from "../resolution/lookups";
import type { BindingGraph } from "../binding-graph";

/** The declarations that must have run for a request to get an answer. */
export function bindingsOf(resolution: Resolution): readonly Binding[] {
  return [...involved(resolution), ...resolution.unloaded].filter((binding) => binding.injectable);
}

/** The files that one request may draw on. Equal requests share one list. */
export interface DeclaringFiles {
  readonly files: readonly FileFacts[];
  /** The request fails if it finds nothing. */
  readonly required: boolean;
}

/**
 * For each request in a file, the needs of its injectables included, the files whose injectables it may get in any
 * program. A request that the compiler cannot follow has all that it might match.
 */
export function declaringFilesOf(graph: BindingGraph): (file: FileFacts) => readonly DeclaringFiles[] {
  const { dependencies, resolutions, programs, bindingIndex } = graph;
  const byFile = new Map<FileFacts, ResolvedLookup[]>();
  for (const dependency of dependencies)
    append(byFile, dependency.file, { ...dependency, decided: dependency.enforced });
  const filesOf = (bindings: readonly Binding[]): FileFacts[] => [...new Set(bindings.map((binding) => binding.file))];
  const shared = new Map<Resolution, FileFacts[]>();

  const find = (file: FileFacts): DeclaringFiles[] => {
    // No program has a test, so the graph may have no answer for its requests.
    const sites = file.test ? [...file.requests, ...file.injectables.flatMap((item) => item.needs)] : [];
    const own = sites.flatMap((site) => (site ? resolve(site, programs.all, resolutions) : []));
    const byRequest = new Map<string, { resolutions: Set<Resolution>; required: boolean }>();
    for (const { lookup, resolution } of [...(byFile.get(file) ?? []), ...own]) {
      const required = !lookup.optional && !lookup.dynamic;
      cached(byRequest, JSON.stringify(lookup), () => ({
        resolutions: new Set<Resolution>(),
        required,
      })).resolutions.add(resolution);
    }
    const asked = [...byRequest.values()].map(({ resolutions, required }) => {
      const lists = [...resolutions].map((resolution) =>
        cached(shared, resolution, () => filesOf(bindingsOf(resolution))),
      );
      return { files: lists.length === 1 ? lists[0] : [...new Set(lists.flat())], required };
    });
    const listed = (file.lists ?? []).map((id) => filesOf(bindingIndex.find(id ?? undefined, {})));
    return [...asked, ...listed.map((files) => ({ files, required: false }))];
  };
  const known = new Map<FileFacts, DeclaringFiles[]>();
  return (file) => cached(known, file, () => find(file));
}
