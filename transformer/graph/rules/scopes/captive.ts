import type { RequestFact } from "../../../model/facts";
import { codes } from "../../../model/problems";
import type { Layer } from "../../composition/wrappers";
import { chainBelow, scopedName } from "../../messages/chains";
import type { Fault, Line } from "../../messages/chains";
import { askerName, printable, subjectName } from "../../messages/names";
import type { Ask } from "../../resolution/requests";
import { keeps, scopeNeedsOf } from "../../flows/scope-needs";
import type { Route } from "../../flows/spread";
import { lifetime } from "../../resolution/wiring";
import type { Wiring } from "../../resolution/wiring";

function describe(wiring: Wiring, ask: Ask, route: Route): Line[] {
  const wanted = subjectName(ask.lookup) + (ask.lookup.kind === "list" ? "[]" : "");
  const { around } = (wiring.derived.get(ask.owner!) ?? {}) as Partial<Layer>;
  const { body, asker } = ask.site as RequestFact;
  const holder = askerName(ask);
  const remarks = [
    ...(around ? [`${holder} wraps ${printable(around.name)}, and so is a singleton too.`] : []),
    ...(body !== undefined && !ask.owner!.bodies.includes(body)
      ? [`${printable(asker!)} makes that request while ${holder} is built.`]
      : []),
  ];
  const otherwise = around?.form === "value" ? "" : `, or make ${around ? printable(around.name) : holder} scoped`;
  return [
    { text: `Singleton ${holder} would keep scoped ${scopedName(route)}.` },
    ...chainBelow(wiring, route),
    ...remarks.map((text) => ({ text })),
    { text: `Ask for Provider<${wanted}> and call it inside a scope${otherwise}.` },
  ];
}

/** A singleton that needs something scoped: directly, through transients or lazily. */
export function captive(wiring: Wiring): Fault[] {
  const needs = scopeNeedsOf(wiring);
  if (!needs) return [];
  const { sure, likely, indirect } = needs;
  return [...wiring.asks, ...indirect].flatMap((ask): Fault | Fault[] => {
    if (!likely.at(ask) || !ask.live || !ask.owner || lifetime(ask.owner) !== "singleton" || !keeps(ask)) return [];
    const known = ask.binding && ask.always && sure.at(ask) !== 0n;
    // Whether a base's guard clause returns may be up to each subclass.
    const { after } = wiring.hints.ofSite(ask.site);
    const guarded = after === "throw" || (after === "return" && (ask.site as RequestFact).body === ask.owner.bodies[0]);
    if (!ask.always && !guarded) return [];
    const flow = known ? sure : likely;
    return {
      code: codes.captive,
      ask,
      programs: flow.at(ask),
      warns: known ? undefined : "unless it is made",
      describe: (program) => describe(wiring, ask, flow.route(ask, program)!),
    };
  });
}
