// How much the check could prove. A request is proved if every run has exactly what it asks for, or it can do without.
import type { ProjectFacts } from "../model/facts";
import { byCodeUnit } from "../model/source/paths";
import type { Location } from "../model/problems";
import { append } from "./maps";
import { injectableName, lookupName, placeName } from "./messages/names";
import type { Ask } from "./resolution/requests";
import type { Source } from "./resolution/sources";
import { evaluatedAsSource, wiringOf } from "./resolution/wiring";
import type { Wiring } from "./resolution/wiring";
import { probes, unmet } from "./rules/lacks/missing";
import { withEachQualifier } from "./rules/lacks/qualifier-members";

/** A request that only the run can settle. */
export interface Trusted {
  readonly at: Location;
  /** What it asks for, in words. */
  readonly request: string;
  readonly reason: string;
}

export interface Proof {
  readonly proved: number;
  /** In the order of files and lines. A request that is known to fail is in neither. */
  readonly trusted: readonly Trusted[];
}

const SUPPLIES = {
  scoped: "a scope must supply it",
  expected: "it is expected",
  test: "an override supplies it",
  resolver: "",
};

function doubtOf({ facts, programs }: Wiring, source: Source, ask: Ask): string {
  const { injectable, supply, file } =
    source.aliases?.find((alias) => alias.injectable!.placement !== "module") ?? source;
  if (!injectable) return `${SUPPLIES[supply!.kind]} (${placeName(facts, supply!.at)})`;
  const name = injectableName(facts, injectable);
  const { certain, hoisted } = programs.of(file);
  if (file.test) return `${name} is declared in a test`;
  if (injectable.unknown.includes("when")) return `${name} has a \`when\``;
  if (injectable.placement !== "module")
    return `${name} is declared ${injectable.placement === "branch" ? "under a condition or in a loop" : "in a function"}`;
  if (ask.programs & ~certain) return `no import or load is certain to reach ${name}`;
  if (ask.programs & ~hoisted) return `${name} is registered by a load that may not have run`;
  return `an option of ${name} is known only at run time`;
}

/** Why a request may still fail. Absent if it cannot. */
function reasonOf(wiring: Wiring, ask: Ask): string | undefined {
  const { lookup, answer } = ask;
  if (unmet(ask) && probes(wiring, ask)) return "nothing provides it, and its error is caught";
  if (lookup.dynamic) {
    const each = withEachQualifier(wiring, ask);
    if (!each)
      return lookup.id === undefined ? "its key is known only at run time" : "its options are known only at run time";
    const lacking = each.find((item) => item.answer.verdict === "none" && !item.lookup.optional);
    if (lacking) return `nothing provides ${lookupName(lacking.lookup)}`;
    if (each.some((item) => item.answer.verdict === "ambiguous")) return "several injectables may match its qualifier";
    return each.map((item) => reasonOf(wiring, item)).find((reason) => reason !== undefined);
  }
  const { candidates } = answer;
  if (answer.verdict === "none" || answer.verdict === "ambiguous") return undefined;
  if (lookup.optional && (lookup.kind === "list" || candidates.length < 2)) return undefined;
  if (!candidates.length) return "only a resolver can give it";
  const hoisted = (source: Source): boolean => !(ask.programs & ~wiring.programs.of(source.file).hoisted);
  if (answer.assured?.some(hoisted)) return undefined;
  return doubtOf(wiring, candidates.find((source) => !answer.assured?.includes(source)) ?? candidates[0], ask);
}

const lacks = ({ answer, lookup }: Ask): boolean => answer.verdict === "none" && !lookup.optional;

/** A script that launches another program is not certain to, but that program is certain to be whole once it runs. */
function provedWhenLaunched(wiring: Wiring, asks: readonly Ask[]): boolean {
  return asks.every((ask) => {
    const { launchers, holders, certain } = wiring.programs.of(ask.file);
    if (!(launchers & holders)) return false;
    const programs = ask.programs & ((holders & ~launchers) | certain);
    return !programs || (!lacks(ask) && reasonOf(wiring, { ...ask, programs }) === undefined);
  });
}

/** Counts the requests and wired parameters of the project and of the packages that it imports as source, tests left out. */
export function proofOf(facts: ProjectFacts, checked: boolean): Proof {
  const wiring = wiringOf(facts);
  const byPlace = new Map<Location, Ask[]>();
  const inAnyProgram = new Map<Location, Ask[]>();
  for (const ask of wiring.asks) {
    append(inAnyProgram, ask.site.at, ask);
    const own = wiring.own.has(ask.file.file);
    const programs = ask.programs & (own ? wiring.programs.of(ask.file).holders : evaluatedAsSource(wiring, ask));
    if (programs && !ask.file.test) append(byPlace, ask.site.at, { ...ask, programs });
  }
  let proved = 0;
  const trusted: Trusted[] = [];
  for (const [at, asks] of byPlace) {
    const missing = (ask: Ask): boolean => lacks(ask) && !probes(wiring, ask);
    // One program may lack what it has no use for.
    const served = new Set(asks.filter((ask) => !missing(ask)).map(({ lookup }) => lookupName(lookup)));
    const fails = asks.some(
      (ask) => ask.answer.verdict === "ambiguous" || (missing(ask) && !served.has(lookupName(ask.lookup))),
    );
    if (checked && fails) continue;
    const reasons = asks.map((ask) => (checked ? reasonOf(wiring, ask) : "the graph check is off in this project"));
    const index = reasons.findIndex((reason) => reason !== undefined);
    if (index < 0 || (checked && provedWhenLaunched(wiring, inAnyProgram.get(at)!))) proved++;
    else trusted.push({ at, request: lookupName(asks[index].lookup), reason: reasons[index]! });
  }
  return { proved, trusted: trusted.sort(({ at: a }, { at: b }) => byCodeUnit(a.file, b.file) || a.start - b.start) };
}
