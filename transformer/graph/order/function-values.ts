// A call of a value, such as a member of a list or what another call returned, names no function. It is guessed to run
// any function that is used as a value in its module, in the module that is being evaluated, or in what those import.
import type { Calls, Effect, Unknown } from "../../model/code/calls";
import { GUESSED } from "../../model/code";
import type { Routine } from "../../model/code";
import type { FileFacts } from "../../model/facts";
import { cached } from "../maps";
import { components, leadingTo } from "../traversal";
import { topOf } from "./modules";
import type { Modules } from "./modules";

const routinesOf = (effects: readonly Effect[]): Routine[] =>
  effects.flatMap((effect) => (effect.kind === "run" ? effect.routine : []));

const guess = (routine: Routine): Effect => ({ kind: "run", routine, likelihood: GUESSED });

/** The calls of a project with those guesses. Only the order rests on them, and no finding. */
export class FunctionValues {
  /** For each file, the functions and classes that it uses as values and that lead to a request. */
  readonly #kept = new Map<FileFacts, Routine[]>();
  /** The routines that lead to the call of a value, then those that lead to a `new` of one. */
  readonly #leading: ReadonlySet<Routine>[];
  /** The files that keep something, or import one that does. */
  readonly #keeping: ReadonlySet<FileFacts>;
  readonly #groups = [new Map<FileFacts, Routine>(), new Map<FileFacts, Routine>()];
  readonly #members = new Map<Routine, () => Effect[]>();

  constructor(
    private readonly modules: Modules,
    private readonly calls: Calls,
    parts: readonly FileFacts[][],
  ) {
    const { files } = modules.project;
    const next = (routine: Routine): Routine[] => routinesOf(calls.ofRoutine(routine));
    const kept = new Map(files.map((file) => [file, calls.keptBy(file)]));
    const dependencies = (routine: Routine): boolean => routine.steps.some((step) => step.kind === "request");
    const asking = leadingTo(components([...kept.values()].flat(), next), next, dependencies);
    for (const [file, routines] of kept) {
      const found = routines.filter((routine) => asking.has(routine));
      if (found.length) this.#kept.set(file, found);
    }
    const tops = (asking.size ? files : []).flatMap((file) =>
      topOf(file).flatMap((step) => routinesOf(calls.ofStep(file, step))),
    );
    const called = components(tops, next);
    this.#leading = [false, true].map((builds) =>
      leadingTo(called, next, (routine) =>
        calls.ofRoutine(routine).some((effect) => effect.kind === "unknown" && effect.builds === builds),
      ),
    );
    this.#keeping = leadingTo(asking.size ? parts : [], modules.importsOf, (file) => this.#kept.has(file));
  }

  /** One routine for each file, so that many such calls cost no more than the imports. */
  #group(file: FileFacts, builds: boolean): Effect[] {
    if (!this.#keeping.has(file)) return [];
    const group = cached(this.#groups[+builds], file, () => {
      const routine = { body: file.module, steps: [] };
      const own = (this.#kept.get(file) ?? []).filter(({ heritage }) => Boolean(heritage) === builds);
      const imported = (): Effect[] => this.modules.importsOf(file).flatMap((other) => this.#group(other, builds));
      this.#members.set(routine, () => [...own.map(guess), ...imported()]);
      return routine;
    });
    return [guess(group)];
  }

  #guessed(effects: readonly Effect[]): readonly Effect[] {
    const unknown = this.#kept.size ? effects.filter((effect): effect is Unknown => effect.kind === "unknown") : [];
    return unknown.length ? [...effects, ...unknown.flatMap(({ file, builds }) => this.#group(file, builds))] : effects;
  }

  ofRoutine(routine: Routine): readonly Effect[] {
    return this.#members.get(routine)?.() ?? this.#guessed(this.calls.ofRoutine(routine));
  }

  /** What the step at `index` of a file's top level does. */
  ofStep(file: FileFacts, index: number): readonly Effect[] {
    const effects = this.calls.ofStep(file, topOf(file)[index]);
    if (!this.#keeping.has(file)) return effects;
    const inner = [false, true].filter((builds) =>
      routinesOf(effects).some((item) => this.#leading[+builds].has(item)),
    );
    return [...this.#guessed(effects), ...inner.flatMap((builds) => this.#group(file, builds))];
  }
}
