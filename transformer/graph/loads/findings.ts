// What is wrong with a load, whichever program makes it.
import type { Code } from "../../model/calls/code";
import { MADE } from "../../model/calls/targets";
import { sequenceOf } from "../../model/calls/triggers";
import { reach } from "../../model/collections/traversal";
import type { FileFacts, LoadFact } from "../../model/facts";
import { topOf } from "../../model/flow";
import type { Step } from "../../model/flow";
import { Doubt, MAY, UNKNOWN } from "../../model/flow/doubts";
import { codes, note, warning } from "../../model/problems";
import type { Location, Problem } from "../../model/problems";
import type { BindingGraph } from "../binding-graph";
import { injectableName, pathName, placeName } from "../messages/names";

/** A condition does nothing for files that a wider load beside it takes anyway. */
function overruled({ facts }: BindingGraph, caller: FileFacts, load: LoadFact): Problem[] {
  const first = load.branched ? load.files.find((path) => path !== caller.file) : undefined;
  const covers = (other: LoadFact): boolean =>
    !other.conditional && other.files.length > load.files.length && other.files.includes(first!);
  const wider = first !== undefined && load.defaultNamespace === undefined && caller.loads.find(covers);
  if (!wider) return [];
  const fault = `These files register whatever the condition says, since the load at ${placeName(facts, wider.at)} takes them too.`;
  return [
    warning(
      codes.conditionalLoad,
      load.at,
      fault,
      "Narrow the path of that load, or move these files out of its folder.",
    ),
  ];
}

/** The files of a load are evaluated even if it never runs, so a ready value in one of them is made for nothing. */
function madeAnyway({ modules, facts, programs }: BindingGraph, caller: FileFacts, load: LoadFact): Problem[] {
  const { checked } = programs.of(caller);
  const files = load.branched ? modules.named(load.files).filter((file) => checked & ~programs.of(file).hoisted) : [];
  const [made] = files.flatMap((file) =>
    file.injectables.filter(
      ({ placement }, index) => placement === "module" && file.flow?.declarations[index]?.computes,
    ),
  );
  if (!made) return [];
  const fault = `Even if this load does not run, its files are evaluated, and the value of ${injectableName(facts, made)} is made.`;
  return [
    note(
      codes.conditionalLoad,
      load.at,
      fault,
      "Make it with injectableFactory, which runs only when it is asked for.",
    ),
  ];
}

/** A load looks for declarations at the top level of a file, and so passes over one that only calls a helper. */
function undiscovered({ modules, facts, triggers }: BindingGraph): Problem[] {
  const helpers = facts.files.flatMap((file) => file.injectables.filter(({ placement }) => placement === "function"));
  if (!helpers.length) return [];
  const loads = facts.files.flatMap((file) => file.loads);
  const passedOver = new Set([...new Set(loads.map((load) => load.passedOver ?? []))].flat());
  const programs = new Set(loads.flatMap((load) => triggers.of(load, UNKNOWN)).map((trigger) => trigger.file));
  const reachesLoad = (file: FileFacts): boolean =>
    [...reach([file], modules.importsOf)].some((other) => programs.has(other));
  const isScript = (file: FileFacts): boolean => programs.has(file) || (file.requests.length > 0 && reachesLoad(file));
  return helpers.flatMap((injectable) =>
    triggers.of(injectable, MAY).flatMap(({ file, at }) => {
      if (!passedOver.has(file.file) || modules.isImported(file) || isScript(file)) return [];
      passedOver.delete(file.file);
      return warning(
        codes.notLoaded,
        at,
        `Nothing loads ${pathName(facts, file.file)}, so this call never declares ${injectableName(facts, injectable)}.`,
        "A load takes only the files that have a declaration at their own top level.",
        "Import this file, or declare the injectable here.",
      );
    }),
  );
}

/** The code that a step has a child container run, if that step can be taken more than once. */
function runInChild(
  { calls: { targets, callees } }: BindingGraph,
  file: FileFacts,
  step: Step,
  repeats: boolean,
): Code | undefined {
  if (step.kind !== "call" || !step.args.length || !(repeats || step.doubts & Doubt.Conditional)) return undefined;
  const { foreign = [], functions } = callees.of(targets.of(file, step.callee));
  const isContainer = foreign.includes("createContainer") || (foreign[0] === MADE && !functions.length);
  return isContainer && foreign.at(-1) === "run" ? targets.functionOf(targets.of(file, step.args[0])) : undefined;
}

/** A module is evaluated once, so its declarations go only to the first container that imports it. */
function importedInChild(graph: BindingGraph, file: FileFacts): Problem[] {
  const { calls, modules, programs, facts } = graph;
  const bodies = [
    ...topOf(file).map((step) => ({ code: runInChild(graph, file, step, false), at: step.at as Location | undefined })),
    ...(file.flow?.functions ?? []).flatMap(({ steps }) =>
      steps.map((step) => ({ code: runInChild(graph, file, step, true), at: undefined })),
    ),
  ];
  return bodies.flatMap(({ code, at }) => {
    const effects = code ? [...sequenceOf(calls, code, MAY | Doubt.Later | Doubt.Repeated)] : [];
    const imported = effects.flatMap(
      (effect) => (effect.kind === "call" && effect.callee.tag === "group" && effect.callee.module) || [],
    );
    const isFresh = (other: FileFacts): boolean =>
      modules.own.has(other) && !(programs.of(other).certain & programs.of(file).checked);
    const lost = imported
      .filter(isFresh)
      .flatMap((other) => other.injectables)
      .find(({ placement }) => placement !== "function");
    if (!lost) return [];
    const fault = `${injectableName(facts, lost)} is declared when its module is first imported, and ${pathName(facts, file.file)} imports it inside a container's run.`;
    const fix =
      "A second container gets nothing. Import the module before, or call loadInjectionContainer with its path inside the run.";
    return note(codes.notLoaded, at ?? lost.at, fault, fix);
  });
}

export function loadFindings(graph: BindingGraph): Problem[] {
  const { files } = graph.facts;
  const ofLoads = files.flatMap((caller) =>
    caller.loads.flatMap((load) => [...overruled(graph, caller, load), ...madeAnyway(graph, caller, load)]),
  );
  const inChildren =
    files.some((file) => file.opensContainers) && files.some((file) => file.imports.some(({ certain }) => !certain));
  return [
    ...ofLoads,
    ...(files.some((file) => file.loads.length) ? undiscovered(graph) : []),
    ...(inChildren ? files.flatMap((file) => importedInChild(graph, file)) : []),
  ];
}
