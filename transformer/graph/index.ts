// The graph check: facts in, problems out. Each rule looks at one program; this joins what they find.
import type { InjectableFact, ProjectFacts } from "../model/facts";
import { codes } from "../model/problems";
import type { Location, Problem } from "../model/problems";
import { demandOf } from "./demand";
import type { Fault, Rule } from "./faults";
import { append } from "./maps";
import { pathName } from "./names";
import { ambiguous } from "./rules/ambiguous";
import { syncOfAsync } from "./rules/async";
import { captive } from "./rules/captive";
import { cycle } from "./rules/cycle";
import { missing } from "./rules/missing";
import { notLoaded } from "./rules/not-loaded";
import { resolve } from "./shapes";
import type { Site } from "./shapes";
import { wiringsOf } from "./wiring";
import type { Wiring } from "./wiring";

const RULES: readonly Rule[] = [missing, notLoaded, ambiguous, cycle, captive, syncOfAsync];

/** The faults of something that a program lacks. A program that merely shares the request's file may well lack it. */
const LACKS: readonly Problem["code"][] = [codes.missing, codes.notLoaded, codes.async];

/** How many errors get a search for near misses, which reads the whole project. */
const THOROUGH = 50;

interface Finding {
  readonly fault: Fault;
  readonly wiring: Wiring;
  readonly at: Location;
}

/** Where to show a fault. One inside a package counts only if the project asks for it, and is shown at that request. */
function place({ ask, code }: Fault, wiring: Wiring): Location | undefined {
  const { own } = wiring.project;
  if (own.has(ask.site.at.file)) return ask.site.at;
  if (ask.owner && own.has(ask.owner.at.file)) return ask.owner.at;
  const demand = demandOf(wiring);
  if (!ask.owner || (!ask.always && LACKS.includes(code))) return undefined;
  return demand.trailTo(ask.owner)?.visible?.site.at;
}

function findings(wiring: Wiring): Finding[] {
  const { checked } = wiring.program;
  return RULES.flatMap((rule) => rule(wiring)).flatMap((fault) => {
    // A file that is merely possible here is checked in the program that it belongs to.
    const { file } = fault.ask;
    const belongs = checked.has(file) || !wiring.project.own.has(file.file);
    const at = belongs && place(fault, wiring);
    return at ? { fault, wiring, at } : [];
  });
}

/** Drops what a program lacks for a request that it does not make, if that request holds in another program. */
function blameworthy(all: Finding[]): Finding[] {
  const lacking = new Map<Site, Wiring[]>();
  for (const { fault, wiring } of all) {
    const { site } = fault.ask;
    if (LACKS.includes(fault.code) && lacking.get(site)?.at(-1) !== wiring) append(lacking, site, wiring);
  }
  return all.filter(
    ({ fault: { code, ask }, wiring }) =>
      !LACKS.includes(code) ||
      lacking.get(ask.site)!.length >= (wiring.project.holders.get(ask.file) ?? Infinity) ||
      demandOf(wiring).makes(ask),
  );
}

function toProblem([{ fault, wiring, at }, ...others]: Finding[], thorough: boolean): Problem {
  const lines = [...fault.details(thorough)];
  const { facts, holders } = wiring.project;
  const [entry] = wiring.program.entries;
  const failing = new Set([wiring, ...others.map((other) => other.wiring)]).size;
  if (entry && fault.code !== codes.notLoaded && failing < (holders.get(fault.ask.file) ?? 0)) {
    lines.splice(-1, 0, { text: `This is so in the program that starts at ${pathName(facts, entry.file)}.` });
  }
  return {
    code: fault.code,
    severity: "error",
    message: [fault.headline, ...lines.map((line) => line.text)].join("\n  "),
    at,
    related: lines.flatMap((line) => (line.at && line.at !== at ? { at: line.at, message: line.text } : [])),
  };
}

/** Every wiring error of a project, once, in the order of files and lines. */
export function checkGraph(project: ProjectFacts): Problem[] {
  const same = new Map<string, Finding[]>();
  for (const finding of blameworthy(wiringsOf(project).flatMap(findings))) {
    append(same, [finding.at.file, finding.at.start, finding.fault.headline].join("\n"), finding);
  }
  return [...same.values()]
    .sort(([{ at: a }], [{ at: b }]) => (a.file === b.file ? a.start - b.start : a.file < b.file ? -1 : 1))
    .map((group, index) => toProblem(group, index < THOROUGH));
}

/**
 * The injectables that a request or a wired parameter gets, in the programs that hold its file. Where it is ambiguous,
 * or only the run can tell, these are the ones that it may get; where nothing is loaded, those that it would.
 */
export function injectablesFor(project: ProjectFacts, request: Site): InjectableFact[] {
  const all = wiringsOf(project);
  const holding = all.filter(({ program }) => [...program.checked].some(({ file }) => file === request.at.file));
  const answers = (holding.length ? holding : all)
    .flatMap((wiring) => resolve(request, wiring.answers))
    .map((resolution) => resolution.answer);
  const loaded = answers.flatMap((answer) => answer.candidates);
  const sources = loaded.length ? loaded : answers.flatMap((answer) => answer.unloaded);
  return [...new Set(sources.flatMap((source) => source.injectable ?? []))];
}
