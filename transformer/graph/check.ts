// Runs the rules, decides which faults are errors and where, and words them.
import type { ProjectFacts } from "../model/facts";
import { codes } from "../model/problems";
import type { Location, Problem } from "../model/problems";
import { demandOf } from "./flows/used-injectables";
import type { Fault, Rule } from "./messages/chains";
import { append } from "./maps";
import { lookupName, pathName } from "./messages/names";
import { firstOf, union } from "./programs/sets";
import type { ProgramSet } from "./programs/sets";
import { certainlyMade } from "./flows/certainty";
import type { Site } from "./resolution/composite-requests";
import { evaluatedAsSource, wiringOf } from "./resolution/wiring";
import type { Wiring } from "./resolution/wiring";
import { ambiguous } from "./rules/ambiguous";
import { syncOfAsync } from "./rules/async";
import { callerArguments } from "./rules/caller-arguments";
import { cycle } from "./rules/cycle";
import { accidentalMatch } from "./rules/doubts/accidental-match";
import { builtByHand } from "./rules/doubts/built-by-hand";
import { maybeAbsent } from "./rules/doubts/maybe-absent";
import { endlessGrowth } from "./rules/endless-growth";
import { childValues } from "./rules/lacks/child-values";
import { missing } from "./rules/lacks/missing";
import { withNoLoad } from "./rules/lacks/no-load";
import { notLoaded } from "./rules/lacks/not-loaded";
import { qualifierMembers } from "./rules/lacks/qualifier-members";
import { standIns } from "./rules/lacks/stand-ins";
import { captive } from "./rules/scopes/captive";
import { noScope } from "./rules/scopes/no-scope";
import { scopedCondition } from "./rules/scopes/scoped-condition";

const RULES: readonly Rule[] = [
  ...[missing, notLoaded, standIns, qualifierMembers, childValues],
  ...[ambiguous, cycle, endlessGrowth, syncOfAsync, callerArguments],
  ...[captive, noScope, scopedCondition],
  ...[maybeAbsent, accidentalMatch],
];

/** The faults of something that a program lacks. A program that merely shares the request's file may well lack it. */
const LACKS: readonly Problem["code"][] = [codes.missing, codes.notLoaded, codes.async];

/** How many errors get a search for near misses, which reads the whole project. */
const THOROUGH = 50;

interface Finding {
  readonly wiring: Wiring;
  readonly fault: Fault;
  /** The programs that are to blame. */
  readonly programs: ProgramSet;
  readonly at: Location;
}

/** A fault inside a package counts only if the project asks for that injectable, and is shown at that request. */
function inPackage(wiring: Wiring, fault: Fault): Finding | undefined {
  const { ask, code } = fault;
  if (!ask.owner || (!ask.always && LACKS.includes(code))) return undefined;
  const demand = demandOf(wiring);
  const programs = fault.programs & demand.makes(ask);
  if (!programs) return undefined;
  for (let route = demand.routeTo(ask.owner, firstOf(programs)); route?.last; route = route.previous) {
    const { at } = route.last.site;
    if (wiring.own.has(at.file)) return { wiring, fault, programs, at };
  }
  return undefined;
}

/** A package that is imported as source is part of the program. What the project does not ask of it may never run. */
function inSibling(wiring: Wiring, fault: Fault, blamed: ProgramSet): Finding | undefined {
  const programs = blamed & evaluatedAsSource(wiring, fault.ask);
  if (!programs) return undefined;
  return {
    wiring,
    fault: { ...fault, warns: fault.warns ?? "unless it is made" },
    programs,
    at: fault.at ?? fault.ask.site.at,
  };
}

function located(wiring: Wiring, fault: Fault, programs: ProgramSet): Finding | undefined {
  const { ask } = fault;
  if (!wiring.own.has(ask.file.file)) return inPackage(wiring, fault) ?? inSibling(wiring, fault, programs);
  // A request that is not in the project's files is one that the owner inherits from a package's class.
  const at = fault.at ?? (wiring.own.has(ask.site.at.file) ? ask.site.at : ask.owner!.at);
  return programs ? { wiring, fault, programs, at } : undefined;
}

/** What a program lacks counts only if it makes the request, or if the request holds in no program at all. */
function findings(wiring: Wiring, faults: readonly Fault[]): Finding[] {
  // A warning in one program must not make an error of what another lacks.
  const [failing, lacking] = [new Map<Site, ProgramSet>(), new Map<Site, ProgramSet>()];
  for (const { code, ask, programs, warns } of faults) {
    if (!LACKS.includes(code)) continue;
    for (const map of warns ? [lacking] : [lacking, failing]) map.set(ask.site, programs | (map.get(ask.site) ?? 0n));
  }
  return faults.flatMap((fault) => {
    const { code, ask, warns } = fault;
    const { checked, holders } = wiring.programs.of(ask.file);
    const holdsSomewhere = LACKS.includes(code) && holders & ~(warns ? lacking : failing).get(ask.site)!;
    return (
      located(wiring, fault, fault.programs & (holdsSomewhere ? checked & demandOf(wiring).makes(ask) : checked)) ?? []
    );
  });
}

function isError({ wiring, fault: { warns, ask }, programs }: Finding): boolean {
  return !warns || (warns === "unless it is made" && (certainlyMade(wiring, ask) & programs) !== 0n);
}

function toProblem(same: readonly Finding[], thorough: boolean): Problem {
  const error = same.find(isError);
  const { wiring, fault, at, programs: blamed } = error ?? same[0];
  const { facts, programs } = wiring;
  const program = firstOf(blamed);
  const lines = [...fault.describe(program, thorough)];
  const entry = programs.entries[program];
  const found = union(same.filter((finding) => finding.wiring === wiring).map((finding) => finding.programs));
  // A derived injectable exists only in the programs that ask for it.
  const spared = programs.of(fault.ask.file).holders & ~found && !wiring.derived.has(fault.ask.owner!);
  if (entry && spared && fault.code !== codes.notLoaded) {
    lines.splice(-1, 0, { text: `This is so in the program that starts at ${pathName(facts, entry.file)}.` });
  }
  return {
    code: fault.code,
    ...(error ? { severity: "error" } : { severity: "warning", strict: true }),
    message: lines.map((line) => line.text).join("\n  "),
    at,
    related: lines.flatMap((line) => (line.at && line.at !== at ? { at: line.at, message: line.text } : [])),
  };
}

/** One mistake can be found in several programs, and in each subclass that inherits its request. */
function identity({ fault: { code, ask }, at }: Finding): string {
  // Whether a request is captive or closes a cycle depends on who makes it.
  const owner = code === codes.captive || code === codes.cycle ? ask.owner!.at : at;
  const places = [at, ask.site.at, owner].map(({ file, start }) => `${start} ${file}`);
  return [code, ask.lookup.id, lookupName(ask.lookup), ...places].join("\n");
}

function toProblems(all: readonly Finding[]): Problem[] {
  const groups = new Map<string, Finding[]>();
  for (const finding of all) append(groups, identity(finding), finding);
  return [...groups.values()]
    .sort(([{ at: a }], [{ at: b }]) => (a.file === b.file ? a.start - b.start : a.file < b.file ? -1 : 1))
    .map((same, index) => toProblem(same, index < THOROUGH));
}

function unloadedFindings(project: ProjectFacts): Finding[] {
  return withNoLoad(project).flatMap(({ wiring, faults }) =>
    faults.flatMap((fault) => located(wiring, fault, fault.programs) ?? []),
  );
}

/** Every finding of a project, once. */
export function checkGraph(project: ProjectFacts): Problem[] {
  const wiring = wiringOf(project);
  const faults = RULES.flatMap((rule) => rule(wiring));
  return [...toProblems([...findings(wiring, faults), ...unloadedFindings(project)]), ...builtByHand(project)];
}

/** Only what the project has and fails to import. No consumer of a library is meant to make up for that. */
export function checkImports(project: ProjectFacts): Problem[] {
  return toProblems(unloadedFindings(project));
}
