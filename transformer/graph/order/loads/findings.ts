// What is wrong with a load, whichever program makes it.
import type { Effect } from "../../../model/code/calls";
import { GUESSED } from "../../../model/code";
import type { Routine } from "../../../model/code";
import type { FileFacts, LoadFact } from "../../../model/facts";
import { codes } from "../../../model/problems";
import type { Location, Problem } from "../../../model/problems";
import { injectableName, pathName, placeName, printable } from "../../messages/names";
import { reach } from "../../traversal";
import { moduleLevelDeclarations, moduleLevelLoads } from "../module-level";
import { topOf } from "../modules";
import type { Move } from "../modules";
import type { Landmarks } from "../needs";

function warning(code: Problem["code"], at: Location, ...lines: string[]): Problem {
  return { code, severity: "warning", strict: true, message: lines.join("\n  "), at };
}

/** The effects of some code, and of all that it calls. `seen` has the routines to pass over, and gains the others. */
function allEffects({ calls }: Landmarks, first: readonly Effect[], seen: Set<Routine>): Effect[] {
  const effects = first.filter((effect) => effect.likelihood !== GUESSED);
  for (const effect of effects) {
    if (effect.kind !== "run" || seen.has(effect.routine)) continue;
    seen.add(effect.routine);
    for (const inner of calls.ofRoutine(effect.routine)) if (inner.likelihood !== GUESSED) effects.push(inner);
  }
  return effects;
}

/** The variables that `caller` sets before it runs a load, but after the files of that load are evaluated. */
function setTooLate(landmarks: Landmarks, caller: FileFacts, load: LoadFact): { name?: string; at: Location }[] {
  const { modules, calls } = landmarks;
  const moves = modules.movesOf(caller);
  const seen = new Set<Routine>();
  const found: { name?: string; at: Location }[] = [];
  const isLoad = (effect: Effect): boolean => effect.kind === "load" && effect.file.loads[effect.index] === load;
  const holder = modules.byPath.get(load.at.file)!;
  const imports = (move: Move): boolean =>
    caller === holder ? move.load !== undefined : move.file !== undefined && modules.closureOf(move.file).has(holder);
  const start = moves.findIndex(imports);
  for (const { index, written } of start < 0 && caller !== holder ? [] : moves.slice(start + 1)) {
    if (written || index === undefined) continue;
    const step = topOf(caller)[index];
    const [required] = step.kind === "require" ? modules.named([step.file]) : [];
    const first = required
      ? topOf(required).flatMap((item) => calls.ofStep(required, item))
      : calls.ofStep(caller, step);
    for (const effect of allEffects(landmarks, first, seen)) {
      if (isLoad(effect)) return found;
      if (effect.kind === "setsEnv") found.push({ name: effect.name, at: step.at! });
    }
  }
  return [];
}

function environmentTooLate(landmarks: Landmarks, caller: FileFacts, load: LoadFact): Problem[] {
  const { modules, calls } = landmarks;
  const set = setTooLate(landmarks, caller, load);
  if (!set.length) return [];
  const written = (file: FileFacts): FileFacts[] =>
    modules.movesOf(file).flatMap((move) => (move.written && move.file) || []);
  const anyway = reach([caller], (file) =>
    file === caller || file.loads.includes(load) ? written(file) : modules.importsOf(file),
  );
  const fresh = (files: readonly FileFacts[]): FileFacts[] => files.filter((file) => !anyway.has(file));
  const seen = new Set<Routine>();
  for (const file of reach(fresh(modules.named(load.files)), (other) => fresh(modules.importsOf(other)))) {
    const first = topOf(file).flatMap((step) => calls.ofStep(file, step));
    for (const effect of allEffects(landmarks, first, seen)) {
      if (effect.kind !== "readsEnv") continue;
      const late = set.find(({ name }) => name === undefined || (effect.name ?? name) === name);
      if (!late) continue;
      const variable = late.name ?? effect.name;
      const what = variable === undefined ? "process.env" : `process.env.${printable(variable)}`;
      const reader = pathName(modules.project, file.file);
      return [
        warning(
          codes.environmentTooLate,
          late.at,
          `${reader} reads ${what} before this statement sets it.`,
          `loadInjectionContainer (${placeName(modules.project, load.at)}) imports that file, and imports are evaluated first.`,
          "Move this statement to a file of its own and import that file here, or read the variable in a factory.",
        ),
      ];
    }
  }
  return [];
}

/** A condition does nothing for files that a wider load beside it takes anyway. */
function overruled({ modules }: Landmarks, caller: FileFacts, load: LoadFact): Problem[] {
  const files = load.files.filter((path) => path !== caller.file);
  if (!load.branched || !files.length) return [];
  const covers = (other: LoadFact): boolean =>
    !other.conditional && other.files.length > load.files.length && other.files.includes(files[0]);
  const wider = load.defaultNamespace === undefined && caller.loads.find(covers);
  if (!wider) return [];
  const fault = `These files register whatever the condition says, since the load at ${placeName(modules.project, wider.at)} takes them too.`;
  return [
    warning(
      codes.conditionalLoad,
      load.at,
      fault,
      "Narrow the path of that load, or move these files out of its folder.",
    ),
  ];
}

/** A load looks for declarations at the top level of a file, and so passes over one that only calls a helper. */
function undiscovered({ modules }: Landmarks): Problem[] {
  const { project } = modules;
  if (!project.files.some((file) => file.injectables.some(({ placement }) => placement === "function"))) return [];
  const declarations = moduleLevelDeclarations(project, "callbacks");
  const passedOver = new Set(project.files.flatMap((file) => file.loads.flatMap((load) => load.passedOver ?? [])));
  const programs = new Set([...moduleLevelLoads(project, "any").values()].flat().map((trigger) => trigger.file));
  const loads = (file: FileFacts): boolean => [...modules.closureOf(file)].some((other) => programs.has(other));
  const isScript = (file: FileFacts): boolean => programs.has(file) || (file.requests.length > 0 && loads(file));
  return [...declarations].flatMap(([injectable, triggers]) =>
    triggers.flatMap(({ file, at }) => {
      if (injectable.placement !== "function" || !passedOver.has(file.file)) return [];
      if (modules.isImported(file) || isScript(file)) return [];
      passedOver.delete(file.file);
      return warning(
        codes.notLoaded,
        at,
        `Nothing loads ${pathName(project, file.file)}, so this call never declares ${injectableName(project, injectable)}.`,
        "A load takes only the files that have a declaration at their own top level.",
        "Import this file, or declare the injectable here.",
      );
    }),
  );
}

export function loadFindings(landmarks: Landmarks): Problem[] {
  const callers = landmarks.modules.project.files.filter((file) => file.loads.length);
  const runners = (load: LoadFact): FileFacts[] =>
    (load.conditional ? (moduleLevelLoads(landmarks.modules.project).get(load) ?? []) : []).flatMap(({ file }) =>
      file.test ? [] : file,
    );
  const ofLoads = callers.flatMap((caller) =>
    caller.loads.flatMap((load) => [
      ...[...new Set([caller, ...runners(load)])].flatMap((file) => environmentTooLate(landmarks, file, load)),
      ...overruled(landmarks, caller, load),
    ]),
  );
  return callers.length ? [...ofLoads, ...undiscovered(landmarks)] : [];
}
