// A test's imports are evaluated before its own code. Where only their top levels ask for a type, an override in the
// test changes nothing, and the test runs on the real thing.
import type { FileFacts, InjectableFact, RequestFact, SupplyFact } from "../../../model/facts";
import { codes } from "../../../model/problems";
import type { Problem } from "../../../model/problems";
import { append, cached } from "../../../model/collections/maps";
import { lookupName, pathName, placeName } from "../../messages/names";
import { topOf } from "../../../model/flow";
import { involved } from "../../resolution/lookups";
import type { Dependency } from "../../resolution/dependencies";
import type { BindingGraph } from "../../binding-graph";
import { reach } from "../../../model/collections/traversal";

/** For a type, the requests at the top level of modules that lead to it. There are none if anything else may. */
function askedOnlyAtTop({
  dependencies,
  bindingIndex,
  own,
  facts,
}: BindingGraph): (id: string) => readonly Dependency[] {
  if (dependencies.some(({ lookup }) => lookup.dynamic && lookup.id === undefined)) return () => [];
  const askers = new Map<string | InjectableFact | undefined, Dependency[]>();
  for (const dependency of dependencies) {
    for (const id of bindingIndex.idsOf(dependency.lookup)) append(askers, id, dependency);
    for (const { injectable } of involved(dependency.resolution))
      if (injectable) append(askers, injectable, dependency);
  }
  const imported = new Set(facts.files.flatMap((file) => file.imports.map((item) => item.file)));
  const isEarly = ({ file, owner, site, timing }: Dependency): boolean => {
    if (timing !== "now" || !own.has(file.file)) return false;
    // A class that something imports may be built with `new`.
    return owner ? !imported.has(file.file) : (site as RequestFact).body === undefined;
  };
  const known = new Map<string, readonly Dependency[]>();
  return (id) =>
    cached(known, id, () => {
      const all = [...reach(askers.get(id) ?? [], ({ owner }) => (owner && askers.get(owner)) || [])];
      return all.every(isEarly) ? all.filter(({ owner }) => !owner) : [];
    });
}

/** It may ask again, or evaluate a module late or anew, where the graph does not see it. */
function mayAskLater({ test, requests, injectables, starts, imports, computedImports }: FileFacts): boolean {
  const dependencies = test && requests.length + injectables.length > 0;
  return Boolean(dependencies || starts || computedImports) || imports.some(({ certain }) => !certain);
}

function problemOf({ facts: project }: BindingGraph, { at }: SupplyFact, { lookup, site, file }: Dependency): Problem {
  const lines = [
    `This override comes too late to change anything: ${pathName(project, file.file)} has got its ${lookupName(lookup)} by then.`,
    `It asks while it is evaluated (${placeName(project, site.at)}), and imports are evaluated first.`,
    "Override in a file that you import before it, or import it with `await import()` after the override.",
  ];
  const related = [{ at: site.at, message: "It asks here." }];
  return { code: codes.askedTooEarly, severity: "warning", strict: true, message: lines.join("\n  "), at, related };
}

export function lateOverrides(graph: BindingGraph): Problem[] {
  const { modules, facts: project } = graph;
  const overrides = (file: FileFacts): SupplyFact[] => file.supplies.filter(({ kind }) => kind === "test");
  const tests = project.files.filter((file) => file.test && overrides(file).length && !mayAskLater(file));
  const roots = new Set(tests.length ? modules.roots : []);
  const earlyDependencies = tests.length ? askedOnlyAtTop(graph) : undefined;
  return tests.flatMap((test) => {
    if (!roots.has(test)) return [];
    // In CommonJS an import is evaluated at its place.
    const imported = (modules.isCommonJs(test) && topOf(test).findLast(({ kind }) => kind === "import")?.at?.end) || 0;
    let within: ReadonlySet<FileFacts> | undefined;
    return overrides(test).flatMap((supply) => {
      const lists = supply.types.map(earlyDependencies!);
      if (supply.at.start < imported || !lists.length || lists.some((list) => !list.length)) return [];
      const files = (within ??= reach([test], modules.importsOf));
      const dependency = lists[0].find(({ file }) => files.has(file));
      return dependency && ![...files].some(mayAskLater) ? problemOf(graph, supply, dependency) : [];
    });
  });
}
