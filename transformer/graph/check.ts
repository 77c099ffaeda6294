// Runs the rules, decides which faults are errors and where, and words them.
import type { ProjectFacts } from "../model/facts";
import { codes } from "../model/problems";
import type { Location, Problem } from "../model/problems";
import { demandOf } from "./resolution/used-injectables";
import type { Fault, Rule } from "./messages/chains";
import { append } from "./maps";
import { lookupName, pathName } from "./messages/names";
import { firstOf, union } from "./programs/sets";
import type { ProgramSet } from "./programs/sets";
import { ambiguous } from "./rules/ambiguous";
import { syncOfAsync } from "./rules/async";
import { captive } from "./rules/captive";
import { cycle } from "./rules/cycle";
import { missing } from "./rules/missing";
import { notLoaded } from "./rules/not-loaded";
import type { Site } from "./resolution/composite-requests";
import { wiringOf } from "./resolution/wiring";
import type { Wiring } from "./resolution/wiring";

const RULES: readonly Rule[] = [missing, notLoaded, ambiguous, cycle, captive, syncOfAsync];

/** The faults of something that a program lacks. A program that merely shares the request's file may well lack it. */
const LACKS: readonly Problem["code"][] = [codes.missing, codes.notLoaded, codes.async];

/** How many errors get a search for near misses, which reads the whole project. */
const THOROUGH = 50;

interface Finding {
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
    if (wiring.own.has(at.file)) return { fault, programs, at };
  }
  return undefined;
}

/** What a program lacks counts only if it makes the request, or if the request holds in no program at all. */
function findings(wiring: Wiring, faults: readonly Fault[]): Finding[] {
  const lacking = new Map<Site, ProgramSet>();
  for (const { code, ask, programs } of faults) {
    if (LACKS.includes(code)) lacking.set(ask.site, programs | (lacking.get(ask.site) ?? 0n));
  }
  return faults.flatMap((fault) => {
    const { code, ask } = fault;
    if (!wiring.own.has(ask.file.file)) return inPackage(wiring, fault) ?? [];
    const { checked, holders } = wiring.programs.of(ask.file);
    const holdsSomewhere = LACKS.includes(code) && holders & ~lacking.get(ask.site)!;
    const programs = fault.programs & (holdsSomewhere ? checked & demandOf(wiring).makes(ask) : checked);
    // A request that is not in the project's files is one that the owner inherits from a package's class.
    return programs ? { fault, programs, at: wiring.own.has(ask.site.at.file) ? ask.site.at : ask.owner!.at } : [];
  });
}

function toProblem({ facts, programs }: Wiring, same: readonly Finding[], thorough: boolean): Problem {
  const [{ fault, at }] = same;
  const program = firstOf(same[0].programs);
  const lines = [...fault.describe(program, thorough)];
  const entry = programs.entries[program];
  const spared = programs.of(fault.ask.file).holders & ~union(same.map((finding) => finding.programs));
  if (entry && spared && fault.code !== codes.notLoaded) {
    lines.splice(-1, 0, { text: `This is so in the program that starts at ${pathName(facts, entry.file)}.` });
  }
  return {
    code: fault.code,
    severity: "error",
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

/** Every wiring error of a project, once, in the order of files and lines. */
export function checkGraph(project: ProjectFacts): Problem[] {
  const wiring = wiringOf(project);
  const faults = RULES.flatMap((rule) => rule(wiring));
  const groups = new Map<string, Finding[]>();
  for (const finding of findings(wiring, faults)) append(groups, identity(finding), finding);
  return [...groups.values()]
    .sort(([{ at: a }], [{ at: b }]) => (a.file === b.file ? a.start - b.start : a.file < b.file ? -1 : 1))
    .map((same, index) => toProblem(wiring, same, index < THOROUGH));
}
