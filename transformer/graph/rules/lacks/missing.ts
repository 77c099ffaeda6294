import { codes } from "../../../model/problems";
import { chainAbove } from "../../messages/chains";
import type { Fault, Line } from "../../messages/chains";
import { lookupName, subjectName } from "../../messages/names";
import { nearMisses } from "../../messages/near-misses";
import { only } from "../../programs/sets";
import type { Ask } from "../../resolution/requests";
import type { Wiring } from "../../resolution/wiring";

/** Whether a request must find something, and finds nothing. */
export function unmet({ live, lookup, answer }: Ask): boolean {
  return live && answer.verdict === "none" && !lookup.optional;
}

/** `remarks` say what does not count as a match. */
export function describeMissing(
  wiring: Wiring,
  ask: Ask,
  program: number,
  thorough: boolean,
  remarks: Line[] = [],
): Line[] {
  const near = thorough ? nearMisses(wiring, ask.lookup, only(program)) : undefined;
  const otherwise = ask.owner?.alias === undefined ? "make the request optional" : "remove the alias";
  const fix = near?.filtered
    ? "Make the options of the request and of the injectable agree."
    : `Declare an injectable for ${subjectName(ask.lookup)}${ask.lookup.keyed ? " with a qualifier" : ""}, or ${otherwise}.`;
  return [
    { text: `Nothing provides ${lookupName(ask.lookup)}.` },
    ...chainAbove(wiring, ask, program),
    ...remarks,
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
      warns: ask.binding ? undefined : "unless it is made",
      describe: (program, thorough) => describeMissing(wiring, ask, program, thorough),
    }));
}
