// A project's modules as an engine sees them: what each imports, in which order, and where programs start.
import { LAST } from "../../model/changes/arrangement";
import type { Slot } from "../../model/changes/arrangement";
import type { ImportAction, Step } from "../../model/code";
import type { FileFacts, ProjectFacts } from "../../model/facts";
import { cached } from "../maps";
import { components, reach, rootComponents } from "../traversal";

/** One thing that the evaluation of a module does: an import, or the step at `index` of its top level. */
export interface Move {
  readonly slot: Slot;
  readonly index?: number;
  /** Absent for a package that has no wiring. */
  readonly file?: FileFacts;
  readonly written?: ImportAction;
  /** The compiler adds it, for a load or for a load that may not run. */
  readonly load?: "hoisted" | "deferred";
}

export const topOf = (file: FileFacts): readonly Step[] => file.code?.top ?? [];

export class Modules {
  readonly byPath: ReadonlyMap<string, FileFacts>;
  readonly own: ReadonlySet<FileFacts>;
  readonly #moves = new Map<FileFacts, readonly Move[]>();
  readonly #imports = new Map<FileFacts, readonly FileFacts[]>();
  #imported: ReadonlySet<string> | undefined;
  #doubted: ReadonlySet<FileFacts> | undefined;
  #roots: readonly FileFacts[] | undefined;

  /** With `esModules`, the host makes an ES module of every file. */
  constructor(
    readonly project: ProjectFacts,
    private readonly esModules = false,
  ) {
    this.byPath = new Map([...project.libraries, ...project.files].map((file) => [file.file, file]));
    this.own = new Set(project.files);
  }

  isCommonJs(file: FileFacts): boolean {
    return !this.esModules && Boolean(file.code?.commonJs);
  }

  named(paths: readonly string[]): FileFacts[] {
    return paths.flatMap((path) => this.byPath.get(path) ?? []);
  }

  /** Whether a file that is no test imports it, in any way. */
  isImported({ file }: FileFacts): boolean {
    this.#imported ??= new Set(
      this.project.files.flatMap(({ test, imports }) => (test ? [] : imports.map((item) => item.file))),
    );
    return this.#imported.has(file);
  }

  /** The imports that the compiler adds, in the order of emit/header.ts. */
  #added(file: FileFacts): Move[] {
    const loaded = (conditional: boolean): string[] =>
      file.loads.flatMap((load) => (Boolean(load.conditional) === conditional ? load.files : [])).sort();
    const taken = new Set([file.file]);
    const moves = (paths: readonly string[], load?: Move["load"]): Move[] =>
      this.named(paths.filter((path) => !taken.has(path) && taken.add(path))).map((other) => ({
        slot: load ? other.file : LAST,
        file: other,
        load,
      }));
    const added = [...moves(loaded(false), "hoisted"), ...moves(loaded(true), "deferred")];
    // A package's declarations leave open which of its modules an import evaluates.
    const written = new Set(topOf(file).map((step) => step.kind === "import" && step.file));
    const others = file.imports.filter((item) => !written.has(item.file) && (item.certain || !this.own.has(file)));
    const rest = this.named(others.map((item) => item.file)).map((other) => ({ slot: LAST, file: other }));
    return this.own.has(file) ? [...added, { slot: LAST }, ...rest] : [...rest, ...added];
  }

  movesOf(file: FileFacts): readonly Move[] {
    return cached(this.#moves, file, () => {
      const top = topOf(file);
      const moves = top.map((step, index): Move => {
        if (step.kind !== "import") return { slot: index, index };
        const reached = this.isCommonJs(file) ? index : undefined;
        return { slot: index, index: reached, written: step, file: this.byPath.get(step.file ?? "") };
      });
      if (!this.isCommonJs(file))
        return [
          ...moves.filter((move) => move.written),
          ...this.#added(file),
          ...moves.filter((move) => !move.written),
        ];
      const afterImports = moves.findLastIndex((move) => move.written) + 1;
      const load = top.findIndex((step) => step.kind === "load");
      const cut = load < 0 ? afterImports : Math.min(load, afterImports);
      return [...moves.slice(0, cut), ...this.#added(file), ...moves.slice(cut)];
    });
  }

  /** The files that evaluating one evaluates. */
  readonly importsOf = (file: FileFacts): readonly FileFacts[] =>
    cached(this.#imports, file, () => this.movesOf(file).flatMap((move) => move.file ?? []));

  /** The same, without those that are there only for a load that may not run. */
  readonly firmImportsOf = (file: FileFacts): readonly FileFacts[] =>
    file.loads.length
      ? this.movesOf(file).flatMap((move) => (move.load === "deferred" ? [] : (move.file ?? [])))
      : this.importsOf(file);

  /** The files that some hosts evaluate earlier than others, for an import that only decorator metadata keeps. */
  get doubted(): ReadonlySet<FileFacts> {
    const paths = (file: FileFacts): string[] =>
      topOf(file).flatMap((step) => (step.kind === "import" && step.doubtful && step.file) || []);
    return (this.#doubted ??= reach(this.named(this.project.files.flatMap(paths)), this.importsOf));
  }

  closureOf(file: FileFacts): Set<FileFacts> {
    return reach([file], this.importsOf);
  }

  /** The files at which an evaluation can start: those that no other evaluates, then the tests. */
  get roots(): readonly FileFacts[] {
    if (this.#roots) return this.#roots;
    const { files } = this.project;
    const parts = components(
      files.filter((file) => !file.test),
      this.importsOf,
    );
    // A loaded file may import the file that loads it, and a load may find the file that imports its caller.
    const starts = rootComponents(parts, this.importsOf).flatMap((part) => {
      const free = part.length > 1 ? part.filter((file) => !this.isImported(file)) : part;
      const loaders = part.filter((file) => file.loads.length);
      const programs = (free.length > 0 ? free : part).filter((file) => file.code?.works && !hasExports(file));
      const best = [free.filter((file) => file.loads.length), programs, loaders, free, part.slice(0, 1)];
      return best.find((found) => found.length)!;
    });
    const helpers = new Set(files.flatMap((file) => (file.test ? this.importsOf(file) : [])));
    return (this.#roots = [...starts, ...files.filter((file) => file.test && !helpers.has(file))]);
  }
}

export function hasExports({ code }: FileFacts): boolean {
  return code !== undefined && code.stars.length + Object.keys(code.exports).length > 0;
}
