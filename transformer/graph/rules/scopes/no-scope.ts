import type { RequestFact } from "../../../model/facts";
import { codes } from "../../../model/problems";
import { chainBelow, scopedName } from "../../messages/chains";
import type { Fault } from "../../messages/chains";
import { pathName } from "../../messages/names";
import { triggersOf } from "../../flows/certainty";
import { keeps, scopeNeedsOf } from "../../flows/scope-needs";
import { moduleLevelRequests } from "../../order/module-level";
import type { Wiring } from "../../resolution/wiring";

/** A request for something scoped that runs while a module is evaluated, when no scope is open. */
export function noScope(wiring: Wiring): Fault[] {
  const { facts, programs, hints } = wiring;
  const scoped = scopeNeedsOf(wiring)?.likely;
  return (scoped ? wiring.asks : []).flatMap((ask): Fault | Fault[] => {
    if (!scoped!.at(ask) || !ask.live || !keeps(ask) || hints.ofSite(ask.site).caught) return [];
    // A call that may not happen may be one whose error is caught.
    const request = ask.site as RequestFact;
    const inBody = request.body !== undefined && request.parameter === undefined;
    const trigger =
      triggersOf(wiring, ask).find(({ file, at, certain }) => !file.test && (certain || at === ask.site.at)) ??
      (inBody ? moduleLevelRequests(facts, "unguarded").get(request) : undefined)?.find(({ file }) => !file.test);
    if (!trigger) return [];
    // A module that is imported on demand may be evaluated inside a scope.
    const { checked, certain } = programs.of(trigger.file);
    const imported = certain || !(checked & programs.closed) ? checked & (certain | ~programs.closed) : 0n;
    return {
      code: codes.noScope,
      ask,
      at: trigger.at,
      programs: scoped!.at(ask) & imported,
      warns: "unless it is made",
      describe(program) {
        const route = scoped!.route(ask, program)!;
        return [
          {
            text: `${scopedName(route)} is scoped, and no scope is open while ${pathName(facts, trigger.file.file)} is evaluated.`,
          },
          ...chainBelow(wiring, route),
          { text: "Make the request inside withScope(), or ask for a Provider and call it inside a scope." },
        ];
      },
    };
  });
}
