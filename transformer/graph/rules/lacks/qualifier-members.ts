// A qualifier whose type is an enum or a union of literals asks, sooner or later, with each of them.
import type { RequestFact } from "../../../model/facts";
import { codes } from "../../../model/problems";
import type { Fault } from "../../messages/chains";
import { quoted } from "../../messages/names";
import { resolve } from "../../resolution/composite-requests";
import type { Ask } from "../../resolution/requests";
import { mapLookups } from "../../resolution/request-parts";
import type { Wiring } from "../../resolution/wiring";
import { describeMissing, unmet } from "./missing";
import { describeUnloaded } from "./not-loaded";
import { standIns } from "./stand-ins";

/** The request as it is with each qualifier that it can have. Absent if they are not known. */
export function withEachQualifier({ hints, answers }: Wiring, ask: Ask): Ask[] | undefined {
  const { site, owner, programs } = ask;
  return hints.ofSite(site).qualifiers?.flatMap((qualifier) => {
    const shape = mapLookups(site.shape, (lookup) => ({ ...lookup, options: { ...lookup.options, qualifier } }));
    const fixed = { ...site, shape, dynamic: false } as RequestFact;
    return resolve(fixed, programs, answers, owner).map(({ decided, ...resolution }) => ({
      ...ask,
      ...resolution,
      live: decided && !ask.file.test,
    }));
  });
}

export function qualifierMembers(wiring: Wiring): Fault[] {
  const asks = wiring.asks
    .filter(({ lookup, site }) => lookup.dynamic && !wiring.hints.ofSite(site).caught)
    .flatMap((ask) => withEachQualifier(wiring, ask) ?? []);
  const lacking = asks.filter(unmet).map((ask): Fault => {
    const { unloaded } = ask.answer;
    const remarks = [{ text: `The type of the qualifier allows ${quoted(ask.lookup.options.qualifier!)}.` }];
    return {
      code: unloaded.length ? codes.notLoaded : codes.missing,
      ask,
      programs: ask.programs,
      warns: "always",
      describe: (program, thorough) =>
        unloaded.length
          ? describeUnloaded(wiring, ask, program, unloaded, remarks)
          : describeMissing(wiring, ask, program, thorough, remarks),
    };
  });
  return [...lacking, ...standIns(wiring, asks).map((fault): Fault => ({ ...fault, warns: "always" }))];
}
