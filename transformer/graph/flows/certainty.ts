// What a run of an entry file is certain to ask for. Only a fault of such a request is sure to be met, so only there is
// a finding an error that would otherwise be a warning.
import type { RequestFact } from "../../model/facts";
import { cached } from "../maps";
import { moduleLevelRequests } from "../order/module-level";
import type { Trigger } from "../order/module-level";
import { union } from "../programs/sets";
import type { ProgramSet } from "../programs/sets";
import type { Answer } from "../resolution/lookups";
import type { Ask } from "../resolution/requests";
import { flowDown } from "./spread";
import type { Flow, Vertex } from "./spread";
import type { Wiring } from "../resolution/wiring";

/** The places at which the evaluation of a module makes a request, by itself or through plain calls. */
export function triggersOf({ facts }: Wiring, { site, file, owner, always }: Ask): readonly Omit<Trigger, "index">[] {
  const request = site as RequestFact;
  if (!owner && request.body === undefined) return [{ file, at: site.at, certain: always }];
  // A caller may pass an argument in place of a default.
  return request.parameter === undefined ? (moduleLevelRequests(facts).get(request) ?? []) : [];
}

/** Whether its owner cannot be built without making it: a guard clause that throws is no way around it. */
export function unavoidable({ hints }: Wiring, ask: Ask): boolean {
  return ask.always || hints.ofSite(ask.site).after === "throw";
}

function explore(wiring: Wiring): Flow {
  const { programs, asks, catalogue } = wiring;
  const seeds = new Map<Vertex, ProgramSet>();
  for (const ask of asks) {
    const certain = triggersOf(wiring, ask).filter((trigger) => trigger.certain);
    if (certain.length) seeds.set(ask, programs.closed & union(certain.map(({ file }) => programs.of(file).certain)));
  }
  const follows = (ask: Ask): boolean => {
    const required = !ask.lookup.optional || ask.answer.verdict === "found";
    return (
      ask.live &&
      ask.timing === "now" &&
      required &&
      !ask.lookup.dynamic &&
      (seeds.has(ask) || unavoidable(wiring, ask))
    );
  };
  // A request with one candidate builds it, or fails without.
  const gives = ({ targets, candidates }: Answer) =>
    !targets.length && candidates.length === 1 && !catalogue.resolves
      ? candidates.flatMap((only) => only.injectable ?? [])
      : targets;
  const made = flowDown(wiring, seeds, follows, gives);
  const at: Flow["at"] = (vertex) =>
    "site" in vertex && !unavoidable(wiring, vertex) ? (seeds.get(vertex) ?? 0n) & vertex.programs : made.at(vertex);
  return { ...made, at };
}

const flows = new WeakMap<Wiring, Flow>();

/** The programs whose every run makes a request, unless it has failed before. */
export function certainlyMade(wiring: Wiring, ask: Ask): ProgramSet {
  return cached(flows, wiring, () => explore(wiring)).at(ask);
}
