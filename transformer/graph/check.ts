// Runs the rules, decides which faults are errors and where, and words them.
import { codes } from "../model/problems";
import type { Location, Problem } from "../model/problems";
import { demandOf } from "./reachability/used-injectables";
import type { Fault, Rule } from "./messages/chains";
import { append } from "../model/collections/maps";
import { lookupName, pathName } from "./messages/names";
import { firstOf, union } from "./programs/sets";
import type { ProgramSet } from "./programs/sets";
import { certainlyMade } from "./reachability/certainty";
import type { RequestSite } from "./resolution/composite-requests";
import { evaluatedAsSource } from "./binding-graph";
import type { BindingGraph, Project } from "./binding-graph";
import { ambiguous } from "./rules/ambiguous";
import { syncOfAsync } from "./rules/async";
import { callerArguments } from "./rules/caller-arguments";
import { cycle } from "./rules/cycle";
import { accidentalMatch } from "./rules/doubts/accidental-match";
import { builtByHand } from "./rules/doubts/built-by-hand";
import { foreignToken } from "./rules/doubts/foreign-token";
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
  ...[maybeAbsent, accidentalMatch, foreignToken],
];

/** The faults of something that a program lacks. A program that merely shares the request's file may well lack it. */
const LACKS: readonly Problem["code"][] = [codes.missing, codes.notLoaded, codes.async];

/** How many errors get a search for near misses, which reads the whole project. */
const THOROUGH = 50;

interface Finding {
  readonly graph: BindingGraph;
  readonly fault: Fault;
  /** The programs that are to blame. */
  readonly programs: ProgramSet;
  readonly at: Location;
}

/** A fault inside a package counts only if the project asks for that injectable, and is shown at that request. */
function inPackage(graph: BindingGraph, fault: Fault): Finding | undefined {
  const { dependency, code } = fault;
  if (!dependency.owner || (!dependency.always && LACKS.includes(code))) return undefined;
  const demand = graph.memo(demandOf);
  const programs = fault.programs & demand.makes(dependency);
  if (!programs) return undefined;
  for (let route = demand.routeTo(dependency.owner, firstOf(programs)); route?.last; route = route.previous) {
    const { at } = route.last.site;
    if (graph.own.has(at.file)) return { graph, fault, programs, at };
  }
  return undefined;
}

/** A package that is imported as source is part of the program. What the project does not ask of it may never run. */
function inSibling(graph: BindingGraph, fault: Fault, blamed: ProgramSet): Finding | undefined {
  const programs = blamed & evaluatedAsSource(graph, fault.dependency);
  if (!programs) return undefined;
  return {
    graph,
    fault: { ...fault, warns: fault.warns ?? "unless it is made" },
    programs,
    at: fault.at ?? fault.dependency.site.at,
  };
}

function located(graph: BindingGraph, fault: Fault, programs: ProgramSet): Finding | undefined {
  const { dependency } = fault;
  if (!graph.own.has(dependency.file.file)) return inPackage(graph, fault) ?? inSibling(graph, fault, programs);
  // A request that is not in the project's files is one that the owner inherits from a package's class.
  const at = fault.at ?? (graph.own.has(dependency.site.at.file) ? dependency.site.at : dependency.owner!.at);
  return programs ? { graph, fault, programs, at } : undefined;
}

/** What a program lacks counts only if it makes the request, or if the request holds in no program at all. */
function findings(graph: BindingGraph, faults: readonly Fault[]): Finding[] {
  // A warning in one program must not make an error of what another lacks.
  const [failing, lacking] = [new Map<RequestSite, ProgramSet>(), new Map<RequestSite, ProgramSet>()];
  for (const { code, dependency, programs, warns } of faults) {
    if (!LACKS.includes(code)) continue;
    for (const map of warns ? [lacking] : [lacking, failing])
      map.set(dependency.site, programs | (map.get(dependency.site) ?? 0n));
  }
  return faults.flatMap((fault) => {
    const { code, dependency, warns } = fault;
    const { checked, holders } = graph.programs.of(dependency.file);
    const holdsSomewhere = LACKS.includes(code) && holders & ~(warns ? lacking : failing).get(dependency.site)!;
    return (
      located(
        graph,
        fault,
        fault.programs & (holdsSomewhere ? checked & graph.memo(demandOf).makes(dependency) : checked),
      ) ?? []
    );
  });
}

function isError({ graph, fault: { warns, dependency }, programs }: Finding): boolean {
  return !warns || (warns === "unless it is made" && (certainlyMade(graph, dependency) & programs) !== 0n);
}

function toProblem(same: readonly Finding[], thorough: boolean): Problem {
  const error = same.find(isError);
  const { graph, fault, at, programs: blamed } = error ?? same[0];
  const { facts, programs } = graph;
  const program = firstOf(blamed);
  const lines = [...fault.describe(program, thorough)];
  const entry = programs.entries[program];
  const found = union(same.filter((finding) => finding.graph === graph).map((finding) => finding.programs));
  // A derived injectable exists only in the programs that ask for it.
  const spared = programs.of(fault.dependency.file).holders & ~found && !graph.derived.has(fault.dependency.owner!);
  if (entry && spared && fault.code !== codes.notLoaded) {
    lines.splice(-1, 0, { text: `This is so in the program that starts at ${pathName(facts, entry.file)}.` });
  }
  return {
    code: fault.code,
    ...(error ? { severity: "error" } : { severity: "warning", strict: fault.warns !== "note" || undefined }),
    message: lines.map((line) => line.text).join("\n  "),
    at,
    related: lines.flatMap((line) => (line.at && line.at !== at ? { at: line.at, message: line.text } : [])),
  };
}

/** One mistake can be found in several programs, and in each subclass that inherits its request. */
function identity({ fault: { code, dependency }, at }: Finding): string {
  // Whether a request is captive or closes a cycle depends on who makes it.
  const owner = code === codes.captive || code === codes.cycle ? dependency.owner!.at : at;
  const places = [at, dependency.site.at, owner].map(({ file, start }) => `${start} ${file}`);
  return [code, dependency.lookup.id, lookupName(dependency.lookup), ...places].join("\n");
}

function toProblems(all: readonly Finding[]): Problem[] {
  const groups = new Map<string, Finding[]>();
  for (const finding of all) append(groups, identity(finding), finding);
  return [...groups.values()]
    .sort(([{ at: a }], [{ at: b }]) => (a.file === b.file ? a.start - b.start : a.file < b.file ? -1 : 1))
    .map((same, index) => toProblem(same, index < THOROUGH));
}

function unloadedFindings(project: Project): Finding[] {
  return withNoLoad(project).flatMap(({ graph, faults }) =>
    faults.flatMap((fault) => located(graph, fault, fault.programs) ?? []),
  );
}

/** Every finding of a project, once. */
export function checkRules(graph: BindingGraph): Problem[] {
  const faults = RULES.flatMap((rule) => rule(graph));
  return [...toProblems([...findings(graph, faults), ...unloadedFindings(graph)]), ...builtByHand(graph)];
}

/** Only what the project has and fails to import. No consumer of a library is meant to make up for that. */
export function checkImports(project: Project): Problem[] {
  return toProblems(unloadedFindings(project));
}
