// Joins the code of a project's files: which routine a call runs, and which module's value a name reads. The order of
// evaluation and the manifest both read this. Nothing is worked out until it is asked for.
import { CERTAIN, GUESSED, POSSIBLE } from "./code";
import type { Callee, Defined, FileCode, Likelihood, NamePath, Routine, Step } from "./code";
import type { FileFacts, ProjectFacts } from "./facts";

/** A value that exists once `file` has taken the step at `index` of its top level. */
export interface Reading {
  readonly kind: "value";
  readonly file: FileFacts;
  readonly index: number;
  readonly name: string;
  /** What an ES module gets before then. `absent` is a re-export, which only CommonJS makes late. */
  readonly early: NonNullable<Defined["early"]> | "absent";
  /** It is called, built or extended, which fails on `undefined` too. */
  readonly called: boolean;
}

export type Effect = { readonly likelihood: Likelihood } & (
  | { readonly kind: "run"; readonly routine: Routine; readonly callback?: boolean }
  | { readonly kind: "request" | "declare" | "load"; readonly file: FileFacts; readonly index: number }
  | { readonly kind: "setsEnv" | "readsEnv"; readonly name?: string }
  | Reading
);

interface Target {
  readonly file: FileFacts;
  readonly defined: Defined;
  /** The names that follow its own. */
  readonly rest: NamePath;
  /** What must have been evaluated for it to be read: its definition, and each re-export on the way. */
  readonly way: readonly Omit<Reading, "kind" | "called">[];
}

const NONE: readonly never[] = [];
const MAX_HOPS = 64;
const least = (a: Likelihood, b: Likelihood): Likelihood => (a < b ? a : b);

function push<K, V>(map: Map<K, V[]>, key: K, value: V): void {
  if (!map.get(key)?.push(value)) map.set(key, [value]);
}

function running(routine: Routine, likelihood: Likelihood, callback?: boolean): Effect {
  if (routine.decorated) return { kind: "run", routine, likelihood: least(likelihood, POSSIBLE), callback: true };
  return { kind: "run", routine, likelihood, callback };
}

export class Calls {
  readonly #files = new Map<string, FileFacts>();
  readonly #homes = new Map<Routine, FileFacts>();
  readonly #bodies = new Map<string, Routine>();
  /** By role and name. */
  readonly #members = new Map<string, Routine[]>();
  readonly #heritage = new Map<string, string[]>();
  readonly #places = new Map<FileFacts, Map<string, number>>();
  readonly #starred = new Map<FileFacts, Map<string, string>>();
  readonly #effects = new Map<Routine | Step, readonly Effect[]>();
  /** One routine for each name and type of a method, so that many calls of many methods cost their sum. */
  readonly #dispatches = new Map<string, Routine>();

  constructor({ files, libraries }: Pick<ProjectFacts, "files" | "libraries">) {
    for (const file of [...libraries, ...files]) {
      this.#files.set(file.file, file);
      for (const routine of file.code?.routines ?? NONE) {
        this.#homes.set(routine, file);
        this.#bodies.set(routine.body, routine);
        if (routine.member !== undefined && !file.test)
          push(this.#members, `${routine.role} ${routine.member}`, routine);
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
      const effects = routine.steps.flatMap((step) => this.#link(file, step));
      this.#effects.set(routine, effects);
    }
    return this.#effects.get(routine)!;
  }

  /** The function or class behind each name that a file exports, and behind each static member as `name.member`. */
  exportsOf(file: FileFacts): [string, Routine][] {
    return [...Object.keys(file.code?.exports ?? {}), ...this.#stars(file).keys()].flatMap((name) => {
      const found = this.#exported(file.file, [name], 0);
      const paths = [[], ...Object.keys(found?.defined.members ?? {}).map((member) => [member])];
      return paths.flatMap((rest): [string, Routine][] => {
        const routine = found && this.#routineAt({ ...found, rest }, 0);
        return routine ? [[[name, ...rest].join("."), routine]] : [];
      });
    });
  }

  /** The index of the step that defines a name, or that imports a path. */
  #place(file: FileFacts, key: string): number | undefined {
    if (!this.#places.has(file)) {
      const places = new Map<string, number>();
      file.code!.top.forEach((step, index) => {
        const found = step.kind === "define" ? step.name : step.kind === "import" ? step.file : undefined;
        if (found !== undefined && !places.has(found)) places.set(found, index);
      });
      this.#places.set(file, places);
    }
    return this.#places.get(file)!.get(key);
  }

  /** For each name that a file has through `export *`, the path that it has it from. */
  #stars(file: FileFacts): ReadonlyMap<string, string> {
    if (!this.#starred.has(file)) {
      const names = new Map<string, string>();
      // The declaration file of a package stands for the modules that it may be.
      const seen = new Set([file]);
      const starsOf = ({ code, imports }: FileFacts): readonly string[] =>
        code?.stars ?? imports.map((item) => item.file);
      for (const path of starsOf(file)) {
        const waiting = [path];
        for (const next of waiting) {
          const other = this.#files.get(next);
          if (!other || seen.has(other)) continue;
          seen.add(other);
          for (const name in other.code?.exports) if (!names.has(name)) names.set(name, path);
          if (other.code) waiting.push(...other.code.stars);
        }
      }
      this.#starred.set(file, names);
    }
    return this.#starred.get(file)!;
  }

  #exported(path: string | undefined, [name, ...rest]: NamePath, hops: number): Target | undefined {
    const file = path === undefined ? undefined : this.#files.get(path);
    if (!file || name === undefined || hops > MAX_HOPS) return undefined;
    const entry = file.code?.exports[name] ?? { from: this.#stars(file).get(name), name };
    if (typeof entry === "string") return this.#named(file, [entry, ...rest], hops + 1);
    const found = this.#exported(entry.from, entry.name === "*" ? rest : [entry.name, ...rest], hops + 1);
    const index = found && file.code && this.#place(file, entry.from!);
    return index === undefined ? found : { ...found!, way: [...found!.way, { file, index, name, early: "absent" }] };
  }

  #named(file: FileFacts, [name, ...rest]: NamePath, hops: number): Target | undefined {
    const binding: FileCode["names"][string] | undefined = file.code!.names[name];
    if (!binding) return undefined;
    if ("from" in binding)
      return this.#exported(binding.from, binding.name === "*" ? rest : [binding.name, ...rest], hops + 1);
    const { early } = binding;
    const way = early ? [{ file, index: this.#place(file, name)!, name, early }] : NONE;
    return { file, defined: binding, rest, way };
  }

  #routineAt({ file, defined: { value, members }, rest }: Target, hops: number): Routine | undefined {
    if (typeof value === "object") return this.#callee(file, [...value, ...rest], hops + 1);
    const index = rest.length ? members?.[rest.join(".")] : value;
    return index === undefined ? undefined : file.code!.routines[index];
  }

  #callee(file: FileFacts, callee: Callee, hops = 0): Routine | undefined {
    if (typeof callee === "number") return file.code!.routines[callee];
    const target = hops > MAX_HOPS ? undefined : this.#named(file, callee, hops);
    return target && this.#routineAt(target, hops);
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
    if (!all) return NONE;
    const key = `${role} ${name} ${type ?? ""}`;
    if (!this.#dispatches.has(key)) {
      const fits = ({ owner }: Routine): boolean =>
        owner !== undefined && (this.#descends(owner, type!) || this.#descends(type!, owner));
      const related = type === undefined ? NONE : all.filter(fits);
      const chosen = related.length ? related : all;
      const routine = { body: key, steps: NONE };
      this.#dispatches.set(key, routine);
      const each = related.length === 1 ? POSSIBLE : GUESSED;
      if (type !== undefined && !related.length)
        this.#effects.set(routine, this.#dispatch(role, name, undefined, each));
      else
        this.#effects.set(
          routine,
          chosen.map((item) => running(item, each)),
        );
    }
    return [{ kind: "run", routine: this.#dispatches.get(key)!, likelihood }];
  }

  #use(file: FileFacts, path: NamePath, step: Extract<Step, { kind: "call" | "read" }>): readonly Effect[] {
    const target = this.#named(file, path, 0);
    if (!target) return NONE;
    const { likelihood } = step;
    const { defined, rest, way } = target;
    const calls = step.kind === "call";
    const called = rest.length > 0 || (calls ? !step.callback : Boolean(step.base));
    const reads = way.map((item): Effect => ({ kind: "value", likelihood, called, ...item }));
    const routine = this.#routineAt(target, 0);
    if (routine && (calls || routine.role === "getter"))
      return [...reads, running(routine, likelihood, calls && step.callback)];
    // What another package makes, as an Express app is, has none of the project's methods.
    const foreign = !defined.type && defined.maker !== undefined && !this.#named(target.file, [defined.maker], 0);
    if (foreign || routine) return reads;
    const members = rest.flatMap((name, at) =>
      this.#dispatch(
        calls && at === rest.length - 1 ? "method" : "getter",
        name,
        at ? undefined : defined.type,
        likelihood,
      ),
    );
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
        if (typeof step.callee === "number") return run(this.#callee(file, step.callee), step.callback);
        return this.#use(file, step.callee, step);
      case "read":
        return this.#use(file, step.path, step);
      case "pass": {
        const runs = this.#callee(file, step.to)?.calls?.includes(step.position);
        return runs ? run(this.#callee(file, step.callee), true, POSSIBLE) : NONE;
      }
      case "method":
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
