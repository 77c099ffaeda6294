import { codes } from "../../model/problems";
import { chainBelow } from "../faults";
import type { Fault } from "../faults";
import { askerName, printable, subjectName } from "../names";
import { spreadUp } from "../spread";
import { lifetime } from "../wiring";
import type { Ask, Wiring } from "../wiring";

/** Whether the owner keeps what the request gets. A singleton is built in no scope, where a scoped value is absent. */
function keeps({ timing, lookup, answer }: Ask): boolean {
  return timing !== "provider" && (answer.targets.length > 0 || !(lookup.optional || lookup.dynamic));
}

/** A singleton that needs something scoped: directly, through transients or lazily. */
export function captive(wiring: Wiring): Fault[] {
  const { resolves } = wiring.project.catalogue;
  const scoped = spreadUp(wiring.asks, {
    has: (injectable) => lifetime(injectable) === "scoped",
    supplied: ({ candidates }) =>
      !resolves && candidates.length > 0 && candidates.every(({ supply }) => supply?.kind === "scoped"),
    carries: (ask, owner) => lifetime(owner) === "transient" && keeps(ask),
  });
  return wiring.asks.flatMap((ask) => {
    const descent = scoped.get(ask.answer);
    if (!descent || !ask.binding || !ask.always || !keeps(ask)) return [];
    if (!ask.owner || lifetime(ask.owner) !== "singleton") return [];
    const last = descent.last ?? { ask, target: descent.target };
    const kept = last.target ? printable(last.target.name) : subjectName(last.ask.lookup);
    const wanted = subjectName(ask.lookup) + (ask.lookup.kind === "list" ? "[]" : "");
    const fix = `Ask for Provider<${wanted}> and call it inside a scope, or make ${askerName(ask)} scoped.`;
    return {
      code: codes.captive,
      ask,
      headline: `Singleton ${askerName(ask)} would keep scoped ${kept}.`,
      details: () => [...chainBelow(wiring, ask, descent), { text: fix }],
    };
  });
}
