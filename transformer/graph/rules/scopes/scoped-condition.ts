import { codes } from "../../../model/problems";
import { chainBelow, scopedName } from "../../messages/chains";
import type { Fault } from "../../messages/chains";
import { injectableName } from "../../messages/names";
import type { RequestFact } from "../../../model/facts";
import { keeps, scopeNeedsOf } from "../../flows/scope-needs";
import type { Wiring } from "../../resolution/wiring";

/** A `when` is asked once for a whole container, and so in no scope. */
export function scopedCondition(wiring: Wiring): Fault[] {
  const { facts, hints } = wiring;
  const needs = scopeNeedsOf(wiring);
  if (!needs) return [];
  return facts.files.flatMap((file) =>
    (file.test ? [] : file.injectables).flatMap((injectable) => {
      const { condition } = hints.ofInjectable(injectable);
      return (condition ? needs.madeBy(condition.body) : [])
        .filter((ask) => keeps(ask) && !hints.ofSite(ask.site).caught)
        .filter(
          ({ site }) => (site as RequestFact).parameter === undefined || (site as RequestFact).body === condition!.body,
        )
        .map((ask): Fault => ({
          code: codes.scopedCondition,
          ask,
          programs: needs.sure.at(ask),
          warns: "always",
          describe(program) {
            const route = needs.sure.route(ask, program)!;
            const owner = injectableName(facts, injectable);
            return [
              {
                text: `The \`when\` of ${owner} asks for scoped ${scopedName(route)}, but it runs once and in no scope.`,
              },
              ...chainBelow(wiring, route),
              { text: "Choose in a scoped or transient factory, which runs in the scope of its request." },
            ];
          },
        }));
    }),
  );
}
