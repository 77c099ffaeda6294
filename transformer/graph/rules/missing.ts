import { codes } from "../../model/problems";
import type { Ask } from "../resolution/requests";
import { chainAbove } from "../messages/chains";
import type { Fault, Line } from "../messages/chains";
import { lookupName, subjectName } from "../messages/names";
import { nearMisses } from "../messages/near-misses";
import { only } from "../programs/sets";
import type { Wiring } from "../resolution/wiring";

/** Whether a request must find something, and finds nothing. */
export function unmet({ binding, lookup, answer }: Ask): boolean {
  return binding && answer.verdict === "none" && !lookup.optional;
}

function describe(wiring: Wiring, ask: Ask, program: number, thorough: boolean): Line[] {
  const near = thorough ? nearMisses(wiring, ask.lookup, only(program)) : undefined;
  const fix = near?.filtered
    ? "Make the options of the request and of the injectable agree."
    : `Declare an injectable for ${subjectName(ask.lookup)}, or make the request optional.`;
  return [
    { text: `Nothing provides ${lookupName(ask.lookup)}.` },
    ...chainAbove(wiring, ask, program),
    ...(near?.lines ?? []),
    { text: fix },
  ];
}

/** A request that no injectable of the project matches. */
export function missing(wiring: Wiring): Fault[] {
  return wiring.asks
    .filter((ask) => unmet(ask) && !ask.answer.unloaded.length)
    .map((ask) => ({
      code: codes.missing,
      ask,
      programs: ask.programs,
      describe: (program, thorough) => describe(wiring, ask, program, thorough),
    }));
}
