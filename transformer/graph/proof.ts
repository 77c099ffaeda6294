// How much the check could prove. A request is proved if every run has exactly what it asks for, or it can do without.
import { byCodeUnit } from "../model/source/paths";
import type { Location } from "../model/problems";
import { append } from "../model/collections/maps";
import { injectableName, lookupName, placeName } from "./messages/names";
import type { Dependency } from "./resolution/dependencies";
import type { Binding } from "./resolution/bindings";
import { evaluatedAsSource } from "./binding-graph";
import type { BindingGraph } from "./binding-graph";
import { probes, unmet } from "./rules/lacks/missing";
import { withEachQualifier } from "./rules/lacks/qualifier-members";

/** A request that only the run can settle. */
export interface Trusted {
  readonly at: Location;
  /** What it asks for, in words. */
  readonly request: string;
  readonly reason: string;
}

export interface Proof {
  readonly proved: number;
  /** In the order of files and lines. A request that is known to fail is in neither. */
  readonly trusted: readonly Trusted[];
}

const SUPPLIES = {
  scoped: "a scope must supply it",
  expected: "it is expected",
  test: "an override supplies it",
  resolver: "",
};

function doubtOf({ facts, programs }: BindingGraph, binding: Binding, dependency: Dependency): string {
  const { injectable, supply, file } =
    binding.aliases?.find((alias) => alias.injectable!.placement !== "module") ?? binding;
  if (!injectable) return `${SUPPLIES[supply!.kind]} (${placeName(facts, supply!.at)})`;
  const name = injectableName(facts, injectable);
  const { certain, hoisted } = programs.of(file);
  if (file.test) return `${name} is declared in a test`;
  if (injectable.unknown.includes("when")) return `${name} has a \`when\``;
  if (injectable.placement !== "module")
    return `${name} is declared ${injectable.placement === "branch" ? "under a condition or in a loop" : "in a function"}`;
  if (dependency.programs & ~certain) return `no import or load is certain to reach ${name}`;
  if (dependency.programs & ~hoisted) return `${name} is registered by a load that may not have run`;
  return `an option of ${name} is known only at run time`;
}

/** Why a request may still fail. Absent if it cannot. */
function reasonOf(graph: BindingGraph, dependency: Dependency): string | undefined {
  const { lookup, resolution } = dependency;
  if (unmet(dependency) && probes(graph, dependency)) return "nothing provides it, and its error is caught";
  if (lookup.dynamic) {
    const each = withEachQualifier(graph, dependency);
    if (!each)
      return lookup.id === undefined ? "its key is known only at run time" : "its options are known only at run time";
    const lacking = each.find((item) => item.resolution.verdict === "none" && !item.lookup.optional);
    if (lacking) return `nothing provides ${lookupName(lacking.lookup)}`;
    if (each.some((item) => item.resolution.verdict === "ambiguous"))
      return "several injectables may match its qualifier";
    return each.map((item) => reasonOf(graph, item)).find((reason) => reason !== undefined);
  }
  const { candidates } = resolution;
  if (resolution.verdict === "none" || resolution.verdict === "ambiguous") return undefined;
  if (lookup.optional && (lookup.kind === "list" || candidates.length < 2)) return undefined;
  if (!candidates.length) return "only a resolver can give it";
  const hoisted = (binding: Binding): boolean => !(dependency.programs & ~graph.programs.of(binding.file).hoisted);
  if (resolution.assured?.some(hoisted)) return undefined;
  return doubtOf(
    graph,
    candidates.find((binding) => !resolution.assured?.includes(binding)) ?? candidates[0],
    dependency,
  );
}

const lacks = ({ resolution, lookup }: Dependency): boolean => resolution.verdict === "none" && !lookup.optional;

/** A script that launches another program is not certain to, but that program is certain to be whole once it runs. */
function provedWhenLaunched(graph: BindingGraph, dependencies: readonly Dependency[]): boolean {
  return dependencies.every((dependency) => {
    const { launchers, holders, certain } = graph.programs.of(dependency.file);
    if (!(launchers & holders)) return false;
    const programs = dependency.programs & ((holders & ~launchers) | certain);
    return !programs || (!lacks(dependency) && reasonOf(graph, { ...dependency, programs }) === undefined);
  });
}

/** Counts the requests and wired parameters of the project and of the packages that it imports as source, tests left out. */
export function proofOf(graph: BindingGraph, checked: boolean): Proof {
  const byPlace = new Map<Location, Dependency[]>();
  const inAnyProgram = new Map<Location, Dependency[]>();
  for (const dependency of graph.dependencies) {
    append(inAnyProgram, dependency.site.at, dependency);
    const own = graph.own.has(dependency.file.file);
    const programs =
      dependency.programs & (own ? graph.programs.of(dependency.file).holders : evaluatedAsSource(graph, dependency));
    if (programs && !dependency.file.test) append(byPlace, dependency.site.at, { ...dependency, programs });
  }
  let proved = 0;
  const trusted: Trusted[] = [];
  for (const [at, dependencies] of byPlace) {
    const missing = (dependency: Dependency): boolean => lacks(dependency) && !probes(graph, dependency);
    // One program may lack what it has no use for.
    const served = new Set(
      dependencies.filter((dependency) => !missing(dependency)).map(({ lookup }) => lookupName(lookup)),
    );
    const fails = dependencies.some(
      (dependency) =>
        dependency.resolution.verdict === "ambiguous" ||
        (missing(dependency) && !served.has(lookupName(dependency.lookup))),
    );
    if (checked && fails) continue;
    const reasons = dependencies.map((dependency) =>
      checked ? reasonOf(graph, dependency) : "the graph check is off in this project",
    );
    const index = reasons.findIndex((reason) => reason !== undefined);
    if (index < 0 || (checked && provedWhenLaunched(graph, inAnyProgram.get(at)!))) proved++;
    else trusted.push({ at, request: lookupName(dependencies[index].lookup), reason: reasons[index]! });
  }
  return { proved, trusted: trusted.sort(({ at: a }, { at: b }) => byCodeUnit(a.file, b.file) || a.start - b.start) };
}
