// Joins the code of a project's files: which routine a call runs, and which module's value a name reads. The order of
// evaluation and the manifest both read this. Nothing is worked out until it is asked for.
import { Bindings } from "./bindings";
import type { Reading } from "./bindings";
import { ANY_METHOD, CERTAIN, GUESSED, POSSIBLE } from "./index";
import type { Kept, Likelihood, NamePath, Routine, Step } from "./index";
import type { FileFacts, ProjectFacts } from "../facts";

/** Code of `file` calls a value that the compiler cannot name, or `builds` one. */
export interface Unknown {
  readonly kind: "unknown";
  readonly file: FileFacts;
  readonly builds: boolean;
  readonly likelihood: Likelihood;
}

export type Effect = Pick<Step, "likelihood" | "unguarded"> &
  (
    | { readonly kind: "run"; readonly routine: Routine; readonly callback?: boolean }
    | { readonly kind: "request" | "declare" | "load"; readonly file: FileFacts; readonly index: number }
    | { readonly kind: "setsEnv" | "readsEnv"; readonly name?: string }
    | Reading
    | Unknown
  );

/** Whether no condition stands in its way, nor a function that may open a scope for it. */
export function isUnguarded(effect: Effect): boolean {
  return (effect.likelihood === CERTAIN || effect.unguarded === true) && !(effect.kind === "run" && effect.callback);
}

const NONE: readonly never[] = [];
const least = (a: Likelihood, b: Likelihood): Likelihood => (a < b ? a : b);

function push<K, V>(map: Map<K, V[]>, key: K, value: V): void {
  if (!map.get(key)?.push(value)) map.set(key, [value]);
}

function running(routine: Routine, likelihood: Likelihood, callback?: boolean): Effect {
  if (routine.decorated) return { kind: "run", routine, likelihood: least(likelihood, POSSIBLE), callback: true };
  return { kind: "run", routine, likelihood, callback };
}

const unknown = (file: FileFacts, builds = false): Effect => ({ kind: "unknown", file, builds, likelihood: GUESSED });

export class Calls {
  readonly bindings: Bindings;
  readonly #homes = new Map<Routine, FileFacts>();
  readonly #bodies = new Map<string, Routine>();
  /** By role and name. */
  readonly #members = new Map<string, Routine[]>();
  readonly #slots = new Set<string>();
  /** The names of the methods that call a parameter. */
  readonly #callingBack = new Set<string>();
  readonly #heritage = new Map<string, string[]>();
  readonly #effects = new Map<Routine | Step, readonly Effect[]>();
  /** One routine for each name and type of a method, so that many calls of many methods cost their sum. */
  readonly #dispatches = new Map<string, Routine>();
  /** One routine for each module that `require` evaluates. */
  readonly #evaluations = new Map<FileFacts, Routine>();

  constructor({ files, libraries }: Pick<ProjectFacts, "files" | "libraries">) {
    this.bindings = new Bindings([...libraries, ...files]);
    for (const file of [...libraries, ...files]) {
      for (const name of file.code?.slots ?? NONE) this.#slots.add(name);
      for (const routine of file.code?.routines ?? NONE) {
        if (routine.heritage && !routine.member && !file.test) push(this.#members, "method constructor", routine);
        this.#homes.set(routine, file);
        this.#bodies.set(routine.body, routine);
        if (routine.member !== undefined && !file.test)
          push(this.#members, `${routine.role} ${routine.member}`, routine);
        if (routine.role === "method" && routine.owner && !file.test)
          push(this.#members, `method ${ANY_METHOD}`, routine);
        if (routine.member !== undefined && routine.calls) this.#callingBack.add(routine.member);
        for (const base of routine.heritage ?? NONE) push(this.#heritage, routine.name ?? "", base);
      }
    }
  }

  routine(body: string): Routine | undefined {
    return this.#bodies.get(body);
  }

  /** What one step of a file's top level does. */
  ofStep(file: FileFacts, step: Step): readonly Effect[] {
    if (step.kind === "import" || step.kind === "define") return NONE;
    if (!this.#effects.has(step)) this.#effects.set(step, this.#link(file, step));
    return this.#effects.get(step)!;
  }

  ofRoutine(routine: Routine): readonly Effect[] {
    if (!this.#effects.has(routine)) {
      const file = this.#homes.get(routine)!;
      const linked = (step: Step): readonly Effect[] =>
        step.unguarded ? this.#link(file, step).map((item) => ({ ...item, unguarded: true })) : this.#link(file, step);
      const whole = this.#evaluations.get(file) === routine;
      this.#effects.set(routine, whole ? this.#ofModule(file) : routine.steps.flatMap(linked));
    }
    return this.#effects.get(routine)!;
  }

  /** A `require` may find its module evaluated already, so that it runs is only a guess. */
  #evaluation(path: string | undefined): readonly Effect[] {
    const file = this.bindings.fileAt(path);
    if (!file?.code) return NONE;
    if (!this.#evaluations.has(file)) {
      const routine = { body: `require ${file.module}`, steps: file.code.top };
      this.#evaluations.set(file, routine);
      this.#homes.set(routine, file);
    }
    return [{ kind: "run", routine: this.#evaluations.get(file)!, likelihood: GUESSED }];
  }

  /** What a module and its imports ask for. What they declare and load is their own affair. */
  #ofModule(file: FileFacts): Effect[] {
    return file
      .code!.top.flatMap((step) => (step.kind === "import" ? this.#evaluation(step.file) : this.ofStep(file, step)))
      .filter(({ kind }) => kind === "run" || kind === "request" || kind === "unknown");
  }

  /** The functions and classes that a file uses as values, but for those that it leaves to another package. */
  keptBy(file: FileFacts): Routine[] {
    const stays = ({ by }: Kept): boolean => {
      if (typeof by !== "object") return by === undefined || this.#members.has(`method ${by}`);
      const target = this.bindings.named(file, by);
      return target !== undefined && !this.bindings.isForeign(target);
    };
    return (file.code?.kept ?? NONE).filter(stays).flatMap(({ callee }): readonly Routine[] | Routine => {
      if (typeof callee === "string") return this.#members.get(`method ${callee}`) ?? NONE;
      const whole = typeof callee === "object" ? this.bindings.ofModule(file, callee) : undefined;
      return whole ?? this.bindings.callee(file, callee) ?? NONE;
    });
  }

  #descends(type: string, from: string): boolean {
    const names = new Set([type]);
    for (const name of names) this.#heritage.get(name)?.forEach((base) => names.add(base));
    return names.has(from);
  }

  /** A method is known by its name. Where the source also names the receiver's type, that narrows the choice. */
  #dispatch(
    role: "method" | "getter",
    name: string,
    type: string | undefined,
    likelihood: Likelihood,
  ): readonly Effect[] {
    const all = this.#members.get(`${role} ${name}`);
    if (!all || (name === ANY_METHOD && type === undefined)) return NONE;
    const key = `${role} ${name} ${type ?? ""}`;
    if (!this.#dispatches.has(key)) {
      const fits = ({ heritage, name: own, owner = heritage && own }: Routine): boolean =>
        owner !== undefined && (this.#descends(owner, type!) || this.#descends(type!, owner));
      const related = type === undefined ? NONE : all.filter(fits);
      const chosen = related.length ? related : all;
      const routine = { body: key, steps: NONE };
      this.#dispatches.set(key, routine);
      const each = related.length === 1 ? POSSIBLE : GUESSED;
      // A class's own method, or one that it inherits, which no subclass overrides.
      const unguarded = related.length === 1 && this.#descends(type!, related[0].owner ?? "");
      if (type !== undefined && !related.length)
        this.#effects.set(routine, this.#dispatch(role, name, undefined, each));
      else
        this.#effects.set(
          routine,
          chosen.map((item) => ({ ...running(item, each), unguarded })),
        );
    }
    return [{ kind: "run", routine: this.#dispatches.get(key)!, likelihood }];
  }

  /** A method that is handed a function may run it, and a property may hold any function. */
  #method(file: FileFacts, name: string, type: string | undefined, likelihood: Likelihood): readonly Effect[] {
    const effects = this.#dispatch("method", name, type, likelihood);
    const open = name === "emit" || this.#slots.has(name) || this.#callingBack.has(name);
    return open ? [...effects, unknown(file)] : effects;
  }

  #use(file: FileFacts, path: NamePath, step: Extract<Step, { kind: "call" | "read" }>): readonly Effect[] {
    const target = this.bindings.named(file, path);
    if (!target) return NONE;
    const { likelihood } = step;
    const { defined, rest, way } = target;
    const calls = step.kind === "call";
    const called = rest.length > 0 || (calls ? !step.callback : Boolean(step.base));
    const reads = way.map((item): Effect => ({ kind: "value", likelihood, called, ...item }));
    const routine = this.bindings.routineAt(target);
    if (routine && (calls || routine.role === "getter"))
      return [...reads, running(routine, likelihood, calls && step.callback)];
    if (calls && !rest.length) return [...reads, unknown(file), unknown(file, true)];
    if (routine || this.bindings.isForeign(target)) return reads;
    const members = rest.flatMap((name, at) => {
      const type = at ? undefined : defined.type;
      if (type === "Proxy") return this.#dispatch("method", "get", undefined, GUESSED);
      if (calls && at === rest.length - 1) return this.#method(file, name, type, likelihood);
      return this.#dispatch("getter", name, type, likelihood);
    });
    return [...reads, ...members];
  }

  #link(file: FileFacts, step: Step): readonly Effect[] {
    const { likelihood } = step;
    const run = (routine: Routine | undefined, callback?: boolean, ceiling: Likelihood = CERTAIN): readonly Effect[] =>
      routine ? [{ kind: "run", routine, callback, likelihood: least(likelihood, ceiling) }] : NONE;
    switch (step.kind) {
      case "request":
      case "declare":
      case "load":
        return [{ kind: step.kind, file, index: step.index, likelihood }];
      case "call":
        if (typeof step.callee === "number") return run(this.bindings.callee(file, step.callee), step.callback);
        return this.#use(file, step.callee, step);
      case "read":
        return this.#use(file, step.path, step);
      case "pass": {
        const runs = this.bindings.callee(file, step.to)?.calls?.includes(step.position);
        if (!runs) return NONE;
        const routine = step.callee === undefined ? undefined : this.bindings.callee(file, step.callee);
        return routine ? run(routine, true, POSSIBLE) : [unknown(file), unknown(file, true)];
      }
      case "unknown": {
        if (step.from && !this.bindings.named(file, step.from)) return NONE;
        const maker = step.from && !step.builds ? this.bindings.callee(file, step.from) : undefined;
        const made = maker?.returns === undefined ? undefined : this.#homes.get(maker)!.code!.routines[maker.returns];
        return [...run(made, undefined, POSSIBLE), unknown(file, step.builds)];
      }
      case "require":
        return this.#evaluation(step.file);
      case "method":
        return this.#method(file, step.name, step.type, likelihood);
      case "getter":
        return this.#dispatch(step.kind, step.name, step.type, likelihood);
      case "run":
        return run(this.#bodies.get(step.body), true);
      case "setsEnv":
      case "readsEnv":
        return [step];
      default:
        return NONE;
    }
  }
}

const known = new WeakMap<ProjectFacts, Calls>();

export function callsOf(project: ProjectFacts): Calls {
  if (!known.has(project)) known.set(project, new Calls(project));
  return known.get(project)!;
}
