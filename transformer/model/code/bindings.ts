// What a name of a file stands for, through imports, re-exports and constants that only name another.
import type { Callee, Defined, FileCode, NamePath, Routine } from "./index";
import type { FileFacts } from "../facts";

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

interface Target {
  readonly file: FileFacts;
  readonly defined: Defined;
  /** The names that follow its own. */
  readonly rest: NamePath;
  /** What must have been evaluated for it to be read: its definition, and each re-export on the way. */
  readonly way: readonly Omit<Reading, "kind" | "called">[];
}

const MAX_HOPS = 64;

export class Bindings {
  readonly #files: ReadonlyMap<string, FileFacts>;
  readonly #places = new Map<FileFacts, Map<string, number>>();
  readonly #starred = new Map<FileFacts, Map<string, string>>();

  constructor(files: readonly FileFacts[]) {
    this.#files = new Map(files.map((file) => [file.file, file]));
  }

  /** The function or class behind each name that a file exports, and behind each static member as `name.member`. */
  exportsOf(file: FileFacts): [string, Routine][] {
    return [...Object.keys(file.code?.exports ?? {}), ...this.#stars(file).keys()].flatMap((name) => {
      const found = this.#exported(file.file, [name], 0);
      const paths = [[], ...Object.keys(found?.defined.members ?? {}).map((member) => [member])];
      return paths.flatMap((rest): [string, Routine][] => {
        const routine = found && this.routineAt({ ...found, rest });
        return routine ? [[[name, ...rest].join("."), routine]] : [];
      });
    });
  }

  /** The functions and classes of a module that `path` names whole, as `import * as` does. */
  ofModule(file: FileFacts, path: NamePath): Routine[] | undefined {
    const name = path.length === 1 ? file.code!.names[path[0]] : undefined;
    const whole = name && "from" in name && name.name === "*" && this.#files.get(name.from ?? "");
    return whole ? this.exportsOf(whole).map(([, routine]) => routine) : undefined;
  }

  /** What another package makes, as an Express app is, has none of the project's methods. */
  isForeign({ file, defined }: Target): boolean {
    return !defined.type && defined.maker !== undefined && !this.named(file, [defined.maker]);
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

  fileAt(path: string | undefined): FileFacts | undefined {
    return path === undefined ? undefined : this.#files.get(path);
  }

  #exported(path: string | undefined, names: NamePath, hops: number): Target | undefined {
    const file = this.fileAt(path);
    const [name, ...rest] = file?.code?.assigns && names[0] !== "default" ? ["default", ...names] : names;
    if (!file || name === undefined || hops > MAX_HOPS) return undefined;
    const entry = file.code?.exports[name] ?? { from: this.#stars(file).get(name), name };
    if (typeof entry === "string") return this.named(file, [entry, ...rest], hops + 1);
    const found = this.#exported(entry.from, entry.name === "*" ? rest : [entry.name, ...rest], hops + 1);
    const index = found && file.code && this.#place(file, entry.from!);
    return index === undefined ? found : { ...found!, way: [...found!.way, { file, index, name, early: "absent" }] };
  }

  named(file: FileFacts, [name, ...rest]: NamePath, hops = 0): Target | undefined {
    const binding: FileCode["names"][string] | undefined = file.code!.names[name];
    if (!binding) return undefined;
    if ("from" in binding)
      return this.#exported(binding.from, binding.name === "*" ? rest : [binding.name, ...rest], hops + 1);
    const { early } = binding;
    const way = early ? [{ file, index: this.#place(file, name)!, name, early }] : [];
    return { file, defined: binding, rest, way };
  }

  routineAt({ file, defined: { value, members }, rest }: Target, hops = 0): Routine | undefined {
    if (typeof value === "object") return this.callee(file, [...value, ...rest], hops + 1);
    const index = rest.length ? members?.[rest.join(".")] : value;
    return index === undefined ? undefined : file.code!.routines[index];
  }

  callee(file: FileFacts, callee: Callee, hops = 0): Routine | undefined {
    if (typeof callee === "number") return file.code!.routines[callee];
    const target = hops > MAX_HOPS ? undefined : this.named(file, callee, hops);
    return target && this.routineAt(target, hops);
  }
}
