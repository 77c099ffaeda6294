import type { RequestFact } from "../../../model/facts";
import { codes } from "../../../model/problems";
import { chainBelow, scopedName } from "../../messages/chains";
import type { Fault } from "../../messages/chains";
import { pathName } from "../../messages/names";
import { triggersOf } from "../../reachability/certainty";
import { keeps, scopeNeedsOf } from "../../reachability/scope-needs";
import { WILL } from "../../../model/flow/doubts";
import type { BindingGraph } from "../../binding-graph";

/** A request for something scoped that runs while a module is evaluated, when no scope is open. */
export function noScope(graph: BindingGraph): Fault[] {
  const { facts, programs, hints } = graph;
  const scoped = graph.memo(scopeNeedsOf)?.likely;
  return (scoped ? graph.dependencies : []).flatMap((dependency): Fault | Fault[] => {
    if (!scoped!.at(dependency) || !dependency.live || !keeps(dependency) || hints.ofSite(dependency.site).caught)
      return [];
    // A call that may not happen may be one whose error is caught.
    const request = dependency.site as RequestFact;
    const inBody = request.body !== undefined && request.parameter === undefined;
    const trigger =
      triggersOf(graph, dependency).find(
        ({ file, at, certain }) => !file.test && (certain || at === dependency.site.at),
      ) ?? (inBody ? graph.triggers.of(request, WILL) : undefined)?.find(({ file }) => !file.test);
    if (!trigger) return [];
    // A module that is imported on demand may be evaluated inside a scope.
    const { checked, certain } = programs.of(trigger.file);
    const imported = certain || !(checked & programs.closed) ? checked & (certain | ~programs.closed) : 0n;
    return {
      code: codes.noScope,
      dependency,
      at: trigger.at,
      programs: scoped!.at(dependency) & imported,
      warns: "unless it is made",
      describe(program) {
        const route = scoped!.route(dependency, program)!;
        return [
          {
            text: `${scopedName(route)} is scoped, and no scope is open while ${pathName(facts, trigger.file.file)} is evaluated.`,
          },
          ...chainBelow(graph, route),
          { text: "Make the request inside withScope(), or ask for a Provider and call it inside a scope." },
        ];
      },
    };
  });
}
