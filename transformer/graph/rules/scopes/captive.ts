import type { RequestFact } from "../../../model/facts";
import { codes } from "../../../model/problems";
import type { Layer } from "../../composition/wrappers";
import { chainBelow, scopedName } from "../../messages/chains";
import type { Fault, Line } from "../../messages/chains";
import { requesterName, printable, subjectName } from "../../messages/names";
import type { Dependency } from "../../resolution/dependencies";
import { keeps, scopeNeedsOf } from "../../reachability/scope-needs";
import type { Route } from "../../reachability/spread";
import { lifetime } from "../../binding-graph";
import type { BindingGraph } from "../../binding-graph";

function describe(graph: BindingGraph, dependency: Dependency, route: Route): Line[] {
  const wanted = subjectName(dependency.lookup) + (dependency.lookup.kind === "list" ? "[]" : "");
  const { around } = (graph.derived.get(dependency.owner!) ?? {}) as Partial<Layer>;
  const { body, asker } = dependency.site as RequestFact;
  const holder = requesterName(dependency);
  const remarks = [
    ...(around ? [`${holder} wraps ${printable(around.name)}, and so is a singleton too.`] : []),
    ...(body !== undefined && !dependency.owner!.bodies.includes(body)
      ? [`${printable(asker!)} makes that request while ${holder} is built.`]
      : []),
  ];
  const otherwise = around?.form === "value" ? "" : `, or make ${around ? printable(around.name) : holder} scoped`;
  return [
    { text: `Singleton ${holder} would keep scoped ${scopedName(route)}.` },
    ...chainBelow(graph, route),
    ...remarks.map((text) => ({ text })),
    { text: `Ask for Provider<${wanted}> and call it inside a scope${otherwise}.` },
  ];
}

/** A singleton that needs something scoped: directly, through transients or lazily. */
export function captive(graph: BindingGraph): Fault[] {
  const needs = graph.memo(scopeNeedsOf);
  if (!needs) return [];
  const { sure, likely, indirect } = needs;
  return [...graph.dependencies, ...indirect].flatMap((dependency): Fault | Fault[] => {
    if (
      !likely.at(dependency) ||
      !dependency.live ||
      !dependency.owner ||
      lifetime(dependency.owner) !== "singleton" ||
      !keeps(dependency)
    )
      return [];
    const known = dependency.enforced && dependency.always && sure.at(dependency) !== 0n;
    // Whether a base's guard clause returns may be up to each subclass.
    const { after } = graph.hints.ofSite(dependency.site);
    const guarded =
      after === "throw" || (after === "return" && (dependency.site as RequestFact).body === dependency.owner.bodies[0]);
    if (!dependency.always && !guarded) return [];
    const spread = known ? sure : likely;
    return {
      code: codes.captive,
      dependency,
      programs: spread.at(dependency),
      warns: known ? undefined : "unless it is made",
      describe: (program) => describe(graph, dependency, spread.route(dependency, program)!),
    };
  });
}
