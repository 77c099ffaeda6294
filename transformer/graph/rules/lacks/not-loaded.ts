import { codes } from "../../../model/problems";
import type { Dependency } from "../../resolution/dependencies";
import { chainAbove, listed } from "../../messages/chains";
import type { Fault, Line } from "../../messages/chains";
import { injectableName, lookupName, pathName } from "../../messages/names";
import { only } from "../../programs/sets";
import type { Binding } from "../../resolution/bindings";
import type { BindingGraph } from "../../binding-graph";
import { unmet } from "./missing";

/** `unloaded` would match, if the program evaluated their files. */
export function describeUnloaded(
  graph: BindingGraph,
  dependency: Dependency,
  program: number,
  unloaded: readonly Binding[],
  remarks: Line[] = [],
): Line[] {
  const { facts, own, programs } = graph;
  // The program that has no entry may evaluate any file, so it never has this fault.
  const entry = pathName(facts, programs.entries[program].file);
  const absent = unloaded.map(
    (binding) => binding.aliases?.find((alias) => !(programs.of(alias.file).possible & only(program))) ?? binding,
  );
  const named = unloaded.some(
    ({ injectable, types }) => injectable!.form === "class" && types[0] === dependency.lookup.id,
  );
  const erased = named && !facts.files.some((file) => file.loads.length);
  const fix = !own.has(absent[0].file.file)
    ? "Import its module for its effects: an import that is used only for types is erased."
    : erased
      ? "An import that is used only for types is erased. Import the file for its effects, or call loadInjectionContainer()."
      : "Import its file, or call loadInjectionContainer() with a path that holds it.";
  return [
    { text: `Nothing that provides ${lookupName(dependency.lookup)} is loaded.` },
    ...chainAbove(graph, dependency, program),
    ...listed(absent, ({ injectable }) => ({
      text: `${injectableName(facts, injectable!)} provides it, but ${entry} neither loads nor imports that file.`,
      at: injectable!.at,
    })),
    ...remarks,
    { text: fix },
  ];
}

/** A request whose only matches are in files that the program never evaluates. */
export function notLoaded(graph: BindingGraph): Fault[] {
  return graph.dependencies
    .filter((dependency) => unmet(dependency) && dependency.resolution.unloaded.length)
    .map((dependency) => ({
      code: codes.notLoaded,
      dependency,
      programs: dependency.programs,
      warns: dependency.enforced ? undefined : "unless it is made",
      describe: (program) => describeUnloaded(graph, dependency, program, dependency.resolution.unloaded),
    }));
}
