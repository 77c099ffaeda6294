// The files at which an evaluation can start, and which modules each has. A set of them is a `ProgramSet`: the entry of a
// program has that program's bit, and tests and routes have bits of their own.
import { cached } from "../../model/collections/maps";
import { components, leadingTo } from "../../model/collections/traversal";
import type { Successors } from "../../model/collections/traversal";
import type { FileFacts } from "../../model/facts";
import { hasExports } from "../../model/flow";
import type { BindingGraph } from "../binding-graph";
import { membersOf, only, propagate, union } from "../programs/sets";
import type { ProgramSet } from "../programs/sets";

export class Roots {
  readonly all: ProgramSet;
  /** The binding graph's answers for the program of the same bit are theirs. */
  readonly exact: ProgramSet;
  /** They have all that they need, since they load or since they are an entry whose files are all known. */
  readonly whole: ProgramSet;
  readonly tests: ProgramSet;
  /** The files that only `import()` or `require` reaches. Each is part of its importer's program. */
  readonly chunks: ProgramSet;
  /** The tests and routes that import no load. They get the declaring files that their modules ask for. */
  readonly loadless: ProgramSet;
  readonly #bits = new Map<FileFacts, ProgramSet>();
  readonly #files = new Map<number, FileFacts>();
  readonly #closures = new Map<Successors<FileFacts>, Map<FileFacts, ProgramSet>>();
  readonly #leading: ReadonlySet<FileFacts>;

  constructor(private readonly graph: BindingGraph) {
    const { modules, programs } = graph;
    const { roots, importsOf } = modules;
    const parts = components(roots, importsOf);
    const entries = new Map(programs.entries.map((file, index) => [file, index]));
    const partOf = new Map(parts.flatMap((part) => (part.length > 1 ? part.map((file) => [file, part] as const) : [])));
    let next = programs.entries.length + 1;
    for (const root of [...roots.filter((file) => entries.has(file)), ...roots.filter((file) => !entries.has(file))]) {
      const program = entries.get((partOf.get(root) ?? [root]).find((file) => entries.has(file))!);
      const index = entries.get(root) ?? (program === undefined || this.#files.has(program) ? next++ : program);
      this.#bits.set(root, only(index));
      this.#files.set(index, root);
    }
    const among = (test: (root: FileFacts) => boolean): ProgramSet =>
      union(roots.filter(test).map((root) => this.of(root)));
    const loading = leadingTo(parts, importsOf, (file) => file.loads.length > 0);
    const launching = leadingTo(
      components(roots, this.#allImportsOf),
      this.#allImportsOf,
      (file) => file.loads.length > 0,
    );
    this.#leading = leadingTo(parts, importsOf, (file) => this.#bits.has(file));
    this.all = among(() => true);
    this.whole = among((root) => loading.has(root)) | (programs.closed & among((root) => !launching.has(root)));
    this.exact = this.whole & (only(programs.entries.length) - 1n);
    this.tests = among((root) => root.test);
    this.chunks =
      among((root) => !root.test && (modules.isImported(root) || (this.reaching(root) & this.whole) !== 0n)) &
      ~this.whole;
    this.loadless =
      among((root) => !launching.has(root) && (root.test || hasExports(root))) & ~this.whole & ~this.chunks;
  }

  readonly #allImportsOf = (file: FileFacts): readonly FileFacts[] => {
    const { modules } = this.graph;
    const doubtful = file.imports.filter((item) => !item.certain).map((item) => item.file);
    return doubtful.length ? [...modules.importsOf(file), ...modules.named(doubtful)] : modules.importsOf(file);
  };

  #closure(next: Successors<FileFacts>, file: FileFacts): ProgramSet {
    return cached(this.#closures, next, () => propagate(this.#bits, next)).get(file) ?? 0n;
  }

  /** The root that a file is, if any. */
  of(file: FileFacts): ProgramSet {
    return this.#bits.get(file) ?? 0n;
  }

  files(set: ProgramSet): FileFacts[] {
    return membersOf(set).flatMap((index) => this.#files.get(index) ?? []);
  }

  /** The roots whose evaluation evaluates a file. */
  having(file: FileFacts): ProgramSet {
    return this.#closure(this.graph.modules.importsOf, file);
  }

  /** Those of them in which its injectables register whichever loads run. */
  registering(file: FileFacts): ProgramSet {
    return this.#closure(this.graph.modules.firmImportsOf, file);
  }

  /** Those that have it, or may come to through `import()` or `require`. */
  reaching(file: FileFacts): ProgramSet {
    return this.#closure(this.#allImportsOf, file);
  }

  /** Whether evaluating a file evaluates a root, and so may start a program. */
  startsProgram(file: FileFacts): boolean {
    return this.#leading.has(file);
  }
}
