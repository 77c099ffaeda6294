// What stands in for an injectable only in a test, or only if a resolver happens to answer, does not provide it.
import type { FileFacts } from "../../../model/facts";
import { codes } from "../../../model/problems";
import { listed } from "../../messages/chains";
import type { Fault, Line } from "../../messages/chains";
import { injectableName, placeName, subjectName } from "../../messages/names";
import type { ProgramSet } from "../../programs/sets";
import { admits } from "../../resolution/lookups";
import type { Dependency } from "../../resolution/dependencies";
import { mayShadow } from "../../resolution/bindings";
import type { Binding } from "../../resolution/bindings";
import type { BindingGraph } from "../../binding-graph";
import { describeMissing } from "./missing";
import { describeUnloaded } from "./not-loaded";

/** Whether a file runs only with the tests, in some programs: it is one, or it overrides and they do not import it. */
function servesTestsIn({ programs, own }: BindingGraph, among: ProgramSet): (file: FileFacts) => boolean {
  return (file) => {
    const { checked, tested } = programs.of(file);
    if (file.test) return checked === 0n;
    const overrides = own.has(file.file) && file.supplies.some(({ kind }) => kind === "test");
    return overrides && (among & programs.closed ? !(checked & among & programs.closed) : tested);
  };
}

function faultOf(graph: BindingGraph, dependency: Dependency): Fault | undefined {
  const { facts, programs, bindingIndex, own } = graph;
  const { lookup, resolution, file } = dependency;
  const servesTests = servesTestsIn(graph, dependency.programs);
  if (!resolution.candidates.every((binding) => servesTests(binding.file))) return undefined;
  // What only tests import may rely on them, and a package may give a resolver to answer for its own types.
  const { checked, tested } = programs.of(file);
  if (servesTests(file) || (tested && programs.closed && !(checked & programs.closed))) return undefined;
  const resolvers = lookup.exact ? [] : bindingIndex.resolvers;
  if (resolvers.some((holder) => !own.has(holder.file))) return undefined;
  const matches = bindingIndex.matching(lookup, lookup.options).filter((binding) => admits(lookup, binding));
  const others = matches.filter((binding) => !servesTests(binding.file));
  if (others.some((binding) => binding.file.test || mayShadow(binding))) return undefined;
  // One that the program has is no match there, since a load gives it a namespace.
  const unloaded = others.filter((binding) => !(programs.of(binding.file).possible & dependency.programs));

  const inTest = ({ injectable, supply }: Binding): Line =>
    injectable
      ? { text: `${injectableName(facts, injectable)} provides it, but only in tests.`, at: injectable.at }
      : { text: `Only a test supplies it (${placeName(facts, supply!.at)}).`, at: supply!.at };
  const remarks = (): Line[] => [
    ...listed(resolution.candidates, inTest),
    ...resolvers.slice(0, 1).map(({ supplies }) => {
      const { at } = supplies.find(({ kind }) => kind === "resolver")!;
      const expectation =
        lookup.id === undefined ? "expectInjectable({ qualifier })" : `expectInjectable<${subjectName(lookup)}>()`;
      return { text: `If a resolver (${placeName(facts, at)}) gives it, say so with ${expectation}.`, at };
    }),
  ];
  // A test that runs an entry file may be all that ever does.
  const underTest = programs.entries.some(
    (entry) => programs.of(entry).tested && programs.of(entry).entry & dependency.programs,
  );
  return {
    code: unloaded.length ? codes.notLoaded : codes.missing,
    dependency,
    programs: dependency.programs,
    warns: underTest || resolvers.some((holder) => !servesTests(holder)) ? "always" : "unless it is made",
    describe: (program, thorough) =>
      unloaded.length
        ? describeUnloaded(graph, dependency, program, unloaded, remarks())
        : describeMissing(graph, dependency, program, thorough, remarks()),
  };
}

/** The faults of those of `asks` that only a test or a resolver may meet. */
export function standIns(graph: BindingGraph, dependencies: readonly Dependency[] = graph.dependencies): Fault[] {
  return dependencies
    .filter(
      ({ live, lookup, resolution }) => live && resolution.verdict === "open" && !lookup.optional && !lookup.dynamic,
    )
    .flatMap((dependency) => faultOf(graph, dependency) ?? []);
}
