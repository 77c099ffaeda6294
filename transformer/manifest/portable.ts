// The facts of the graph check on their way into a manifest, and out of one.
import type { CallGraph } from "../model/calls/call-graph";
import type { FileFacts, ProjectFacts } from "../model/facts";
import type { Location } from "../model/problems";
import type { ManifestModule, ModuleWiring } from "./format";
import { flowOf, runsOf } from "./calls";

/** The files that wire something or import one that does, and the modules of other packages. */
function filesThatMatter({ files, libraries }: ProjectFacts): Set<string> {
  const importers = new Map<string, string[]>();
  for (const { file, imports } of files) {
    for (const item of imports) if (!importers.get(item.file)?.push(file)) importers.set(item.file, [file]);
  }
  const wires = ({ injectables, requests, supplies, loads, starts }: FileFacts): boolean =>
    starts || injectables.length + requests.length + supplies.length + loads.length > 0;
  const matter = new Set([...files.filter(wires), ...libraries].map(({ file }) => file));
  for (const file of matter) importers.get(file)?.forEach((importer) => matter.add(importer));
  return matter;
}

function unplaced<T extends { readonly at: Location }>(fact: T): Omit<T, "at"> {
  return { ...fact, at: undefined };
}

/** The wiring of each of the project's files, by path. */
export function portableWiring(project: ProjectFacts, calls: CallGraph): Map<string, ModuleWiring> {
  const byPath = new Map([...project.libraries, ...project.files].map((facts) => [facts.file, facts]));
  const matter = filesThatMatter(project);
  // A function is known by its position, which any edit moves. Here it gets a number.
  const numbers = new Map<string, number>();
  const body = (id: string): string => {
    if (!/@\d+$/.test(id)) return id;
    if (!numbers.has(id)) numbers.set(id, numbers.size);
    return id.replace(/\d+$/, String(numbers.get(id)));
  };
  const portable = ({ imports, injectables, requests, supplies, loads, starts, unmet }: FileFacts): ModuleWiring => ({
    imports: imports
      .filter(({ file }) => matter.has(file))
      .map(({ file, certain }) => ({ module: byPath.get(file)!.module, certain })),
    injectables: injectables.map((fact) => ({
      ...unplaced(fact),
      tag: undefined,
      needs: fact.needs.map((need) => need?.shape ?? null),
      bodies: fact.bodies.map(body),
    })),
    requests: requests.map((fact) => ({ ...unplaced(fact), token: undefined, body: fact.body && body(fact.body) })),
    supplies: supplies.map(unplaced),
    loads: loads.map(({ files, defaultNamespace, conditional }) => ({
      modules: files.map((file) => byPath.get(file)!.module),
      defaultNamespace,
      conditional: conditional || undefined,
    })),
    starts,
    unmet,
  });
  const wirings = project.files.map(portable);
  const runs = runsOf(project, calls, body);
  return new Map(project.files.map((facts, at) => [facts.file, { ...wirings[at], ...runs(facts) }]));
}

export function startOf(file: string): Location {
  return { file, start: 0, end: 0, line: 1 };
}

/** The facts of a module of a manifest, placed at the start of `file`. `fileOf` gives the file of another module. */
export function factsOf(module: ManifestModule, file: string, fileOf: (module: string) => string): FileFacts {
  const at = startOf(file);
  const { imports = [], injectables = [], requests = [], supplies = [], loads = [], starts = false } = module;
  return {
    file,
    module: module.id,
    test: false,
    imports: imports.map((item) => ({ file: fileOf(item.module), certain: item.certain })),
    injectables: injectables.map((fact) => ({
      ...fact,
      tag: "injectable",
      at,
      needs: fact.needs.map((shape) => (shape ? { shape, at } : undefined)),
    })),
    requests: requests.map((fact) => ({ ...fact, at })),
    supplies: supplies.map((fact) => ({ ...fact, at })),
    loads: loads.map(({ modules, ...load }) => ({ ...load, at, files: modules.map(fileOf) })),
    starts,
    unmet: module.unmet,
    flow: flowOf(module, at),
  };
}
