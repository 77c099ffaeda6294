// A qualifier whose type is an enum or a union of literals asks, sooner or later, with each of them.
import type { RequestFact } from "../../../model/facts";
import { codes } from "../../../model/problems";
import type { Fault } from "../../messages/chains";
import { quoted } from "../../messages/names";
import { resolve } from "../../resolution/composite-requests";
import type { Dependency } from "../../resolution/dependencies";
import { mapLookups } from "../../resolution/request-parts";
import type { BindingGraph } from "../../binding-graph";
import { describeMissing, unmet } from "./missing";
import { describeUnloaded } from "./not-loaded";
import { standIns } from "./stand-ins";

/** The request as it is with each qualifier that it can have. Absent if they are not known. */
export function withEachQualifier(
  { hints, resolutions }: BindingGraph,
  dependency: Dependency,
): Dependency[] | undefined {
  const { site, owner, programs } = dependency;
  return hints.ofSite(site).qualifiers?.flatMap((qualifier) => {
    const shape = mapLookups(site.shape, (lookup) => ({ ...lookup, options: { ...lookup.options, qualifier } }));
    const fixed = { ...site, shape, dynamic: false } as RequestFact;
    return resolve(fixed, programs, resolutions, owner).map(({ decided, ...resolved }) => ({
      ...dependency,
      ...resolved,
      live: decided && !dependency.file.test,
    }));
  });
}

export function qualifierMembers(graph: BindingGraph): Fault[] {
  const dependencies = graph.dependencies
    .filter(({ lookup, site }) => lookup.dynamic && !graph.hints.ofSite(site).caught)
    .flatMap((dependency) => withEachQualifier(graph, dependency) ?? []);
  const lacking = dependencies.filter(unmet).map((dependency): Fault => {
    const { unloaded } = dependency.resolution;
    const remarks = [{ text: `The type of the qualifier allows ${quoted(dependency.lookup.options.qualifier!)}.` }];
    return {
      code: unloaded.length ? codes.notLoaded : codes.missing,
      dependency,
      programs: dependency.programs,
      warns: "always",
      describe: (program, thorough) =>
        unloaded.length
          ? describeUnloaded(graph, dependency, program, unloaded, remarks)
          : describeMissing(graph, dependency, program, thorough, remarks),
    };
  });
  return [...lacking, ...standIns(graph, dependencies).map((fault): Fault => ({ ...fault, warns: "always" }))];
}
