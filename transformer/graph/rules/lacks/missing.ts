import { typeName } from "../../../../runtime/core/errors";
import { codes } from "../../../model/problems";
import { chainAbove } from "../../messages/chains";
import type { Fault, Line } from "../../messages/chains";
import { lookupName, printable, subjectName } from "../../messages/names";
import { nearMisses } from "../../messages/near-misses";
import { only } from "../../programs/sets";
import type { Dependency } from "../../resolution/dependencies";
import type { BindingGraph } from "../../binding-graph";

/** Whether a request must find something, and finds nothing. */
export function unmet({ live, lookup, resolution }: Dependency): boolean {
  return live && resolution.verdict === "none" && !lookup.optional;
}

/** With no load, others may supply what the project lacks, and a request in a `try` may only ask whether they have. */
export function probes({ facts, hints }: BindingGraph, { site }: Dependency): boolean {
  return Boolean(hints.ofSite(site).caught) && !facts.files.some((file) => file.loads.length);
}

/** The usual cause of a missing member is that nothing provides the object that it is a member of. */
function memberOf({ site: { shape }, member }: Dependency): Line[] {
  if (member === undefined) return [];
  const whole = shape.kind === "either" && shape.first.kind === "request" ? shape.first.id : undefined;
  const reason = whole === undefined ? "" : ` of ${printable(typeName(whole))}, which nothing provides as a whole`;
  return [{ text: `It is wired as member ${printable(member)}${reason}.` }];
}

/** `remarks` say what does not count as a match. */
export function describeMissing(
  graph: BindingGraph,
  dependency: Dependency,
  program: number,
  thorough: boolean,
  remarks: Line[] = [],
): Line[] {
  const near = thorough ? nearMisses(graph, dependency.lookup, only(program)) : undefined;
  const otherwise = dependency.owner?.alias === undefined ? "make the request optional" : "remove the alias";
  const fix = near?.filtered
    ? "Make the options of the request and of the injectable agree."
    : `Declare an injectable for ${subjectName(dependency.lookup)}${dependency.lookup.keyed ? " with a qualifier" : ""}, or ${otherwise}.`;
  return [
    { text: `Nothing provides ${lookupName(dependency.lookup)}.` },
    ...chainAbove(graph, dependency, program),
    ...remarks,
    ...memberOf(dependency),
    ...(near?.lines ?? []),
    { text: fix },
  ];
}

/** A request that no injectable of the project matches. */
export function missing(graph: BindingGraph): Fault[] {
  return graph.dependencies
    .filter((dependency) => unmet(dependency) && !dependency.resolution.unloaded.length && !probes(graph, dependency))
    .map((dependency) => ({
      code: codes.missing,
      dependency,
      programs: dependency.programs,
      warns: dependency.enforced ? undefined : "unless it is made",
      describe: (program, thorough) => describeMissing(graph, dependency, program, thorough),
    }));
}
