import { codes } from "../../../model/problems";
import { chainBelow, scopedName } from "../../messages/chains";
import type { Fault } from "../../messages/chains";
import { injectableName } from "../../messages/names";
import { conditionOf, keeps, scopeNeedsOf } from "../../reachability/scope-needs";
import type { BindingGraph } from "../../binding-graph";

/** A `when` is asked once for a whole container, and so in no scope. */
export function scopedCondition(graph: BindingGraph): Fault[] {
  const { facts, hints } = graph;
  const needs = graph.memo(scopeNeedsOf);
  if (!needs) return [];
  return facts.files.flatMap((file) =>
    (file.test ? [] : file.injectables).flatMap((injectable, index) => {
      const condition = conditionOf(graph, file, index);
      return (condition ? needs.madeBy(condition) : [])
        .filter((dependency) => keeps(dependency) && !hints.ofSite(dependency.site).caught)
        .map((dependency): Fault => ({
          code: codes.scopedCondition,
          dependency,
          programs: needs.sure.at(dependency),
          warns: "always",
          describe(program) {
            const route = needs.sure.route(dependency, program)!;
            const owner = injectableName(facts, injectable);
            return [
              {
                text: `The \`when\` of ${owner} asks for scoped ${scopedName(route)}, but it runs once and in no scope.`,
              },
              ...chainBelow(graph, route),
              { text: "Choose in a scoped or transient factory, which runs in the scope of its request." },
            ];
          },
        }));
    }),
  );
}
