// The requests, loads and declarations that run while a module is evaluated, by plain calls and `new`. A callback may
// run in a scope or a container of its own, so by default what only a callback reaches is not among them.
import { callsOf, isUnguarded } from "../../model/code/calls";
import type { Effect } from "../../model/code/calls";
import { CERTAIN, GUESSED } from "../../model/code";
import type { Routine } from "../../model/code";
import type { FileFacts, InjectableFact, LoadFact, ProjectFacts, RequestFact } from "../../model/facts";
import type { Location } from "../../model/problems";
import { append, cached } from "../maps";
import { components, leadingTo } from "../traversal";

/** The step of a file's top level that leads to something. */
export interface Trigger {
  readonly file: FileFacts;
  readonly index: number;
  readonly at: Location;
  /** Each evaluation of the file gets there. */
  readonly certain: boolean;
}

/** Which calls to follow: those under no condition, all plain ones, those of callbacks too, or also the guessed ones. */
type Reach = "unguarded" | "direct" | "callbacks" | "any";
type Kind = "request" | "declare" | "load";
type Triggers<Fact> = ReadonlyMap<Fact, readonly Trigger[]>;

/** A function that many modules call is followed for the first few. A message needs only one. */
const MOST_CALLERS = 8;

function triggers<Fact>(
  project: ProjectFacts,
  kind: Kind,
  factsOf: (file: FileFacts) => readonly Fact[],
  reach: Reach,
): Triggers<Fact> {
  const calls = callsOf(project);
  const runs = (effects: readonly Effect[]): Routine[] =>
    effects.flatMap((effect) => (effect.kind === "run" && followed(effect) ? effect.routine : []));
  const followed = (effect: Effect): boolean => {
    if (reach === "unguarded") return isUnguarded(effect);
    if (reach === "any") return true;
    return effect.likelihood !== GUESSED && (reach === "callbacks" || effect.kind !== "run" || !effect.callback);
  };
  const next = (routine: Routine): Routine[] => runs(calls.ofRoutine(routine));
  const tops = project.files.flatMap((file) =>
    (file.code?.top ?? []).map((step, index) => ({ file, index, at: step.at!, effects: calls.ofStep(file, step) })),
  );
  const holds = (routine: Routine): boolean => routine.steps.some((step) => step.kind === kind);
  const leading = leadingTo(
    components(
      tops.flatMap((top) => runs(top.effects)),
      next,
    ),
    next,
    holds,
  );

  const found = new Map<Fact, Trigger[]>();
  const visits = [new Map<Routine, number>(), new Map<Routine, number>()];
  for (const { file, index, at, effects } of tops) {
    const waiting = effects.map((effect) => ({ effect, certain: effect.likelihood === CERTAIN }));
    for (const { effect, certain } of waiting) {
      if (!followed(effect)) continue;
      if (effect.kind === kind) append(found, factsOf(effect.file)[effect.index], { file, index, at, certain });
      if (effect.kind !== "run" || !leading.has(effect.routine)) continue;
      const count = visits[+certain].get(effect.routine) ?? 0;
      if (count >= MOST_CALLERS) continue;
      visits[+certain].set(effect.routine, count + 1);
      for (const inner of calls.ofRoutine(effect.routine))
        waiting.push({ effect: inner, certain: certain && inner.likelihood === CERTAIN });
    }
  }
  return found;
}

function remembered<Fact>(
  kind: Kind,
  factsOf: (file: FileFacts) => readonly Fact[],
): (project: ProjectFacts, reach?: Reach) => Triggers<Fact> {
  const known = new WeakMap<ProjectFacts, Map<Reach, Triggers<Fact>>>();
  return (project, reach = "direct") =>
    cached(
      cached(known, project, () => new Map()),
      reach,
      () => triggers(project, kind, factsOf, reach),
    );
}

export const moduleLevelRequests = remembered<RequestFact>("request", (file) => file.requests);
export const moduleLevelLoads = remembered<LoadFact>("load", (file) => file.loads);
export const moduleLevelDeclarations = remembered<InjectableFact>("declare", (file) => file.injectables);
