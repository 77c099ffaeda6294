import { typeName } from "../../../../runtime/core/errors";
import { codes } from "../../../model/problems";
import { chainAbove } from "../../messages/chains";
import type { Fault, Line } from "../../messages/chains";
import { lookupName, printable, subjectName } from "../../messages/names";
import { nearMisses } from "../../messages/near-misses";
import { only } from "../../programs/sets";
import type { Ask } from "../../resolution/requests";
import type { Wiring } from "../../resolution/wiring";

/** Whether a request must find something, and finds nothing. */
export function unmet({ live, lookup, answer }: Ask): boolean {
  return live && answer.verdict === "none" && !lookup.optional;
}

/** With no load, others may supply what the project lacks, and a request in a `try` may only ask whether they have. */
export function probes({ facts, hints }: Wiring, { site }: Ask): boolean {
  return Boolean(hints.ofSite(site).caught) && !facts.files.some((file) => file.loads.length);
}

/** The usual cause of a missing member is that nothing provides the object that it is a member of. */
function memberOf({ site: { shape }, member }: Ask): Line[] {
  if (member === undefined) return [];
  const whole = shape.kind === "either" && shape.first.kind === "request" ? shape.first.id : undefined;
  const reason = whole === undefined ? "" : ` of ${printable(typeName(whole))}, which nothing provides as a whole`;
  return [{ text: `It is wired as member ${printable(member)}${reason}.` }];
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
    ...memberOf(ask),
    ...(near?.lines ?? []),
    { text: fix },
  ];
}

/** A request that no injectable of the project matches. */
export function missing(wiring: Wiring): Fault[] {
  return wiring.asks
    .filter((ask) => unmet(ask) && !ask.answer.unloaded.length && !probes(wiring, ask))
    .map((ask) => ({
      code: codes.missing,
      ask,
      programs: ask.programs,
      warns: ask.binding ? undefined : "unless it is made",
      describe: (program, thorough) => describeMissing(wiring, ask, program, thorough),
    }));
}
