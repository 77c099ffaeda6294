// What a run of an entry file is certain to ask for. Only a fault of such a request is sure to be met, so only there is
// a finding an error that would otherwise be a warning.
import type { RequestFact } from "../../model/facts";
import type { Trigger } from "../../model/calls/triggers";
import { DIRECT } from "../../model/flow/doubts";
import { union } from "../programs/sets";
import type { ProgramSet } from "../programs/sets";
import type { Resolution } from "../resolution/lookups";
import type { Dependency } from "../resolution/dependencies";
import { spreadDown } from "./spread";
import type { Spread } from "./spread";
import type { BindingGraph, Node } from "../binding-graph";

/** The places at which the evaluation of a module makes a request, by itself or through plain calls. */
export function triggersOf(
  { triggers }: BindingGraph,
  { site, file, owner, always }: Dependency,
): readonly Omit<Trigger, "index">[] {
  const request = site as RequestFact;
  if (!owner && request.body === undefined) return [{ file, at: site.at, certain: always }];
  // A caller may pass an argument in place of a default.
  return request.parameter === undefined ? triggers.of(request, DIRECT) : [];
}

/** Whether its owner cannot be built without making it: a guard clause that throws is no way around it. */
export function unavoidable({ hints }: BindingGraph, dependency: Dependency): boolean {
  return dependency.always || hints.ofSite(dependency.site).after === "throw";
}

function explore(graph: BindingGraph): Spread {
  const { programs, dependencies, bindingIndex } = graph;
  const seeds = new Map<Node, ProgramSet>();
  for (const dependency of dependencies) {
    const certain = triggersOf(graph, dependency).filter((trigger) => trigger.certain);
    if (certain.length)
      seeds.set(dependency, programs.closed & union(certain.map(({ file }) => programs.of(file).certain)));
  }
  const follows = (dependency: Dependency): boolean => {
    const required = !dependency.lookup.optional || dependency.resolution.verdict === "found";
    return (
      dependency.live &&
      dependency.timing === "now" &&
      required &&
      !dependency.lookup.dynamic &&
      (seeds.has(dependency) || unavoidable(graph, dependency))
    );
  };
  // A request with one candidate builds it, or fails without.
  const gives = ({ targets, candidates }: Resolution) =>
    !targets.length && candidates.length === 1 && !bindingIndex.resolves
      ? candidates.flatMap((only) => only.injectable ?? [])
      : targets;
  const made = spreadDown(graph, seeds, follows, gives);
  const at: Spread["at"] = (vertex) =>
    vertex.tag === "dependency" && !unavoidable(graph, vertex)
      ? (seeds.get(vertex) ?? 0n) & vertex.programs
      : made.at(vertex);
  return { ...made, at };
}

/** The programs whose every run makes a request, unless it has failed before. */
export function certainlyMade(graph: BindingGraph, dependency: Dependency): ProgramSet {
  return graph.memo(explore).at(dependency);
}
