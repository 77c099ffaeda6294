// A project's modules as an engine sees them: what each imports, in which order, and where an evaluation can start.
import { LAST } from "../../model/changes/arrangement";
import type { ImportTarget, Slot } from "../../model/changes/arrangement";
import { cached } from "../../model/collections/maps";
import { components, rootComponents } from "../../model/collections/traversal";
import { passage } from "../../model/facts";
import type { FileFacts, LoadFact, ProjectFacts } from "../../model/facts";
import { hasExports, topOf } from "../../model/flow";
import type { ImportAction } from "../../model/flow";
import { folderOf, resolvePath } from "../../model/source/paths";

/** One thing that the evaluation of a module does: an import, or the step at `index` of its top level. */
export interface Move {
  readonly slot: Slot;
  readonly index?: number;
  /** Absent for a package that has no wiring, unless it is imported for its effect. */
  readonly file?: FileFacts;
  readonly written?: ImportAction;
  /** The compiler adds it, for a load or for a load that may not run. */
  readonly load?: "hoisted" | "deferred";
  /** The compiler adds it for the sake of the order, and writes it so. */
  readonly target?: ImportTarget;
  /** The module gains it for a need of its own. */
  readonly needed?: boolean;
}

/** The files of a load are a node of their own, since many loads may share one list. */
export type Module = FileFacts | LoadFact["files"];

export const isFile = (module: Module): module is FileFacts => !Array.isArray(module);

/** The order of these decides how a page looks, and no code waits for one. */
const STYLES = /\.(css|s[ac]ss|less|styl)(\?|$)/;

export class ModuleGraph {
  readonly byPath: ReadonlyMap<string, FileFacts>;
  readonly own: ReadonlySet<FileFacts>;
  readonly #moves = new Map<FileFacts, readonly Move[]>();
  readonly #imports = new Map<FileFacts, readonly FileFacts[]>();
  readonly #unread = new Map<string, FileFacts>();
  #imported: ReadonlySet<string> | undefined;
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
    return !this.esModules && Boolean(file.flow?.commonJs);
  }

  named(paths: readonly string[]): FileFacts[] {
    return paths.map((path) => this.byPath.get(path)).filter((file) => file !== undefined);
  }

  /** Whether a file that is no test imports it, in any way. */
  isImported({ file }: FileFacts): boolean {
    this.#imported ??= new Set(
      this.project.files.flatMap(({ test, imports }) => (test ? [] : imports.map((item) => item.file))),
    );
    return this.#imported.has(file);
  }

  /** The imports that the compiler adds for loads and for `construct`, in the order of emit/header.ts. */
  #added(file: FileFacts): Move[] {
    const loaded = (conditional: boolean): string[] =>
      file.loads.flatMap((load) => (Boolean(load.conditional) === conditional ? load.files : [])).sort();
    const taken = new Set([file.file]);
    const moves = (paths: readonly string[], load: Move["load"]): Move[] =>
      this.named(paths.filter((path) => !taken.has(path) && taken.add(path))).map((other) => ({
        slot: other.file,
        file: other,
        load,
      }));
    const added = file.loads.length ? [...moves(loaded(false), "hoisted"), ...moves(loaded(true), "deferred")] : [];
    // A package's declarations leave open which of its modules an import evaluates.
    const written = new Set(topOf(file).map((step) => step.kind === "import" && step.file));
    const others = file.imports.filter((item) => !written.has(item.file) && (item.certain || !this.own.has(file)));
    const rest = this.named(others.map((item) => item.file)).map((other) => ({ slot: LAST, file: other }));
    return this.own.has(file) ? [...added, { slot: LAST }, ...rest] : [...rest, ...added];
  }

  /** A module that the compiler does not read has a place in the order if it is imported for its effect. */
  #importedBy(importer: FileFacts, { file, specifier, effect }: ImportAction): FileFacts | undefined {
    const known = this.byPath.get(file ?? "");
    if (known || !effect || STYLES.test(specifier)) return known;
    const name = specifier.startsWith(".") ? resolvePath(folderOf(importer.file), specifier) : specifier;
    return cached(this.#unread, name, () => passage(name, name, []));
  }

  readonly movesOf = (file: FileFacts): readonly Move[] =>
    cached(this.#moves, file, () => {
      const top = topOf(file);
      const commonJs = this.isCommonJs(file);
      const moves = top.map((step, index): Move => {
        if (step.kind !== "import") return { slot: index, index };
        return { slot: index, index: commonJs ? index : undefined, written: step, file: this.#importedBy(file, step) };
      });
      if (!commonJs)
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

  /** The files that evaluating one evaluates. */
  readonly importsOf = (file: FileFacts): readonly FileFacts[] =>
    cached(this.#imports, file, () => filesOf(this.movesOf(file)));

  /** The same, without those that are there only for a load that may not run. */
  readonly firmImportsOf = (file: FileFacts): readonly FileFacts[] =>
    file.loads.length ? filesOf(this.movesOf(file).filter((move) => move.load !== "deferred")) : this.importsOf(file);

  /** The same, without any that is there for a load. */
  readonly writtenImportsOf = (file: FileFacts): readonly FileFacts[] =>
    this.named(topOf(file).flatMap((step) => (step.kind === "import" && step.file) || []));

  /** The files at which an evaluation can start: those that no other evaluates, then the tests. */
  get roots(): readonly FileFacts[] {
    if (this.#roots) return this.#roots;
    const { files } = this.project;
    const next = (module: Module): Module[] => {
      if (!isFile(module)) return this.named(module);
      const certain = this.named(module.imports.flatMap((item) => (item.certain ? item.file : [])));
      return [...certain, ...this.writtenImportsOf(module), ...module.loads.map((load) => load.files)];
    };
    const parts = components<Module>(
      files.filter((file) => !file.test),
      next,
    );
    // A loaded file may import the file that loads it, and a load may find the file that imports its caller.
    const starts = rootComponents(parts, next).flatMap((modules) => {
      const part = modules.filter(isFile);
      const free = part.length > 1 ? part.filter((file) => !this.isImported(file)) : part;
      const loaders = part.filter((file) => file.loads.length);
      const programs = (free.length > 0 ? free : part).filter((file) => file.flow?.works && !hasExports(file));
      const best = [free.filter((file) => file.loads.length), programs, loaders, free, part.slice(0, 1)];
      return best.find((found) => found.length)!;
    });
    const helpers = new Set(files.flatMap((file) => (file.test ? this.writtenImportsOf(file) : [])));
    return (this.#roots = [...starts, ...files.filter((file) => file.test && !helpers.has(file))]);
  }
}

export function filesOf(moves: readonly Move[]): FileFacts[] {
  const files: FileFacts[] = [];
  for (const { file } of moves) if (file) files.push(file);
  return files;
}
