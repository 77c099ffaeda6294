import { codes } from "../../model/problems";
import type { Answer } from "../resolution/lookups";
import { chainAbove, listed } from "../messages/chains";
import type { Fault, Line } from "../messages/chains";
import { cached } from "../maps";
import { filterNames, injectableName, lookupName, printable, quoted } from "../messages/names";
import type { Ask } from "../resolution/requests";
import type { Source } from "../resolution/sources";
import type { Wiring } from "../resolution/wiring";

function takesItsOwn({ injectable, types }: Source): boolean {
  return injectable!.needs.some((need) => need?.shape.kind === "request" && types.includes(need.shape.id!));
}

function rivals({ facts }: Wiring, answer: Answer, keyed?: boolean): Line[] {
  const candidates = answer.tied ?? answer.candidates;
  const primaries = keyed ? [] : candidates.filter((source) => source.options.primary);
  const lines = listed(primaries.length ? primaries : candidates, ({ injectable, options }) => {
    const traits = [...filterNames(options), ...(options.primary ? ["primary"] : [])];
    return {
      text: `Candidate: ${[injectableName(facts, injectable!), ...traits].join(", ")}`,
      at: injectable!.at,
    };
  });
  if (keyed)
    return [...lines, { text: "A map has one value for each qualifier. Give each its own, or ask for the list." }];
  const taker = candidates.find(takesItsOwn);
  if (taker && !primaries.length) {
    const { name, at } = taker.injectable!;
    lines.push({
      text: `${printable(name)} takes this type too. To put it around the others, give it \`wraps: true\`.`,
      at,
    });
  }
  const fix = primaries.length ? "Keep `primary: true` on only one" : "Mark one `primary: true`";
  return [...lines, { text: `${fix}, ask with a qualifier, or ask for the list.` }];
}

/** It gets one of several classes that provide its type alike, for no better reason than how they spell that type. */
function isTied({ lookup, answer: { tied, candidates } }: Ask): boolean {
  const respelled = lookup.options.was !== undefined;
  return (
    !respelled && (tied?.some((source) => source !== candidates[0] && source.injectable!.form === "class") ?? false)
  );
}

/** A request for one injectable that several match, with no single primary among them. */
export function ambiguous(wiring: Wiring): Fault[] {
  const described = new Map<Answer, Line[]>();
  return wiring.asks
    .filter((ask) => ask.binding && (ask.answer.verdict === "ambiguous" || isTied(ask)))
    .map((ask) => ({
      code: codes.ambiguous,
      ask,
      programs: ask.programs,
      warns: ask.answer.tied && "always",
      describe: (program) => [
        {
          text: `Several injectables provide ${lookupName(ask.lookup)}${ask.lookup.keyed ? ` under qualifier ${quoted(ask.answer.candidates[0].options.qualifier!)}` : ""}.`,
        },
        ...chainAbove(wiring, ask, program),
        ...cached(described, ask.answer, () => rivals(wiring, ask.answer, ask.lookup.keyed)),
      ],
    }));
}
