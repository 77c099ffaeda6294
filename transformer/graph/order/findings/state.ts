// An import is evaluated before the statements of its module. So a file that the compiler imports, for a request or for a
// load, cannot see what those statements set.
import type { CallGraph } from "../../../model/calls/call-graph";
import { overlaps } from "../../../model/calls/code";
import type { Code, Effect, State } from "../../../model/calls/code";
import { ENVIRONMENT } from "../../../model/calls/platform";
import { markedBy, sequenceOf } from "../../../model/calls/triggers";
import { append } from "../../../model/collections/maps";
import { reach } from "../../../model/collections/traversal";
import type { FileFacts, LoadFact } from "../../../model/facts";
import { topOf } from "../../../model/flow";
import { allows, DIRECT, Doubt, MAY } from "../../../model/flow/doubts";
import { codes, note, warning } from "../../../model/problems";
import type { Location, Problem } from "../../../model/problems";
import type { BindingGraph } from "../../binding-graph";
import { pathName, placeName, printable } from "../../messages/names";
import type { Move } from "../../programs/module-graph";
import type { Need } from "../needs/need";
import type { Setting } from "../own-imports";

interface Write {
  readonly state: State;
  readonly at: Location;
  /** It is in the very statement that makes the load or the request. */
  readonly inside: boolean;
}

/** What some steps of a top level write before they get to `end`. Nothing if they never do. */
function writesBefore(
  calls: CallGraph,
  file: FileFacts,
  steps: readonly number[],
  end: (effect: Effect, index: number) => boolean,
): Write[] {
  const seen = new Set<Code>();
  const writes: (Omit<Write, "inside"> & { index: number })[] = [];
  for (const index of steps) {
    for (const effect of sequenceOf(calls, calls.statementsOf(file)[index], MAY | Doubt.Later | Doubt.Repeated, seen)) {
      if (end(effect, index)) return writes.map((write) => ({ ...write, inside: write.index === index }));
      if (effect.kind === "write") writes.push({ state: effect.state, at: topOf(file)[index].at, index });
    }
  }
  return [];
}

/** The first of `writes` that the top level of one of `files` reads and does not make itself. `why` says what imports it. */
function readTooEarly(
  { calls, facts }: BindingGraph,
  writes: readonly Write[],
  files: Iterable<FileFacts>,
  why: string,
  ofLoad: boolean,
): Problem[] {
  const seen = new Set<Code>();
  const problems: Problem[] = [];
  for (const file of files) {
    const effects = calls.statementsOf(file).flatMap((statement) => [...sequenceOf(calls, statement, MAY, seen)]);
    for (const read of effects) {
      const write = read.kind === "read" && writes.find(({ state }) => overlaps(state, read.state));
      if (!write || read.kind !== "read") continue;
      const isEnvironment = write.state.length >= ENVIRONMENT.length && overlaps(write.state, ENVIRONMENT);
      const longer = write.state.length > read.state.length ? write.state : read.state;
      if (!isEnvironment && effects.some((own) => own.kind === "write" && overlaps(own.state, write.state))) continue;
      const what = printable(
        (isEnvironment ? longer.slice(0, 3) : write.state.filter((name) => !name.includes("/"))).join("."),
      );
      // Only a variable that is known by name on both sides is sure to be misread.
      const sure = isEnvironment && ((write.state.length > 2 && read.state.length > 2) || (ofLoad && !write.inside));
      problems.push(
        (sure ? warning : note)(
          codes.environmentTooLate,
          write.at,
          `${pathName(facts, file.file)} reads ${what} before this statement sets it.`,
          `${why} imports that file, and imports are evaluated first.`,
          "Move this statement to a file of its own and import that file here, or read the variable in a factory.",
        ),
      );
    }
  }
  return [problems.find(({ strict }) => strict) ?? problems[0] ?? []].flat();
}

/** What `caller` sets before it runs a load, but after the files of that load are evaluated. */
function setBeforeLoad(graph: BindingGraph, caller: FileFacts, load: LoadFact): Problem[] {
  const { modules, calls, facts } = graph;
  const moves = modules.movesOf(caller);
  const holder = modules.byPath.get(load.at.file)!;
  const imports = (move: Move): boolean =>
    caller === holder
      ? move.load !== undefined
      : move.file !== undefined && reach([move.file], modules.importsOf).has(holder);
  const start = moves.findIndex(imports);
  const steps = start < 0 ? [] : moves.slice(start + 1).flatMap(({ index, written }) => (written ? [] : (index ?? [])));
  const writes = writesBefore(calls, caller, steps, (effect) => markedBy(effect) === load);
  if (!writes.length) return [];
  const anyway = reach([caller], (file) =>
    file === caller || file === holder ? modules.writtenImportsOf(file) : modules.importsOf(file),
  );
  const fresh = (files: readonly FileFacts[]): FileFacts[] => files.filter((file) => !anyway.has(file));
  const files = reach(fresh(modules.named(load.files)), (file) => fresh(modules.importsOf(file)));
  return readTooEarly(graph, writes, files, `loadInjectionContainer (${placeName(facts, load.at)})`, true);
}

/** What an ES module sets before it asks, where the declaring file has moved ahead of that module. */
function setBeforeRequest({ graph, ranksOf }: Setting, requester: FileFacts, needs: readonly Need[]): Problem[] {
  const { modules, calls, facts } = graph;
  const { index: last } = needs.reduce((a, b) => (a.index > b.index ? a : b));
  const steps = topOf(requester).flatMap((_step, index) => (index <= last ? index : []));
  const writes = writesBefore(calls, requester, steps, ({ kind }, index) => index === last && kind === "request");
  const ranks = ranksOf(requester);
  const moved = (files: readonly FileFacts[]): FileFacts[] =>
    files.filter((file) => ranks.get(file)! > ranks.get(requester)!);
  const files = writes.length
    ? reach(moved(needs.map(({ file }) => file)), (file) => moved(modules.importsOf(file)))
    : [];
  return readTooEarly(graph, writes, files, `The request at ${placeName(facts, topOf(requester)[last].at)}`, false);
}

export function stateFindings(setting: Setting, needs: readonly Need[]): Problem[] {
  const { graph } = setting;
  const byRequester = new Map<FileFacts, Need[]>();
  for (const need of needs)
    if (allows(MAY, need.doubts) && !need.requester.test && !graph.modules.isCommonJs(need.requester))
      append(byRequester, need.requester, need);
  const runners = (load: LoadFact): FileFacts[] =>
    (load.conditional ? graph.triggers.of(load, DIRECT | Doubt.Later) : []).flatMap(({ file }) =>
      file.test ? [] : file,
    );
  const ofLoads = graph.facts.files.flatMap((caller) =>
    caller.loads.flatMap((load) =>
      [...new Set([caller, ...runners(load)])].flatMap((file) => setBeforeLoad(graph, file, load)),
    ),
  );
  return [...ofLoads, ...[...byRequester].flatMap(([requester, own]) => setBeforeRequest(setting, requester, own))];
}
