// Traces the declarations of a package that was built with typewire back to the modules that they came from.
// The compiler writes one declaration file per module, and the manifest names it. A bundler merges those files and
// renames what clashes; there a type is known by what it is exported as, or else by its name and members.
import type ts from "typescript";
import type { Compiler } from "../compiler/compiler";
import type { Library } from "../manifest/find";
import type { DeclaredType, ManifestModule } from "../manifest/format";
import { pathKey, relativePath } from "../model/source/paths";
import { declaredTypes, exportedTypes, topName } from "./declared-types";
import { escapePart, publishedPath, stemOf } from "./module-paths";

interface Candidate extends DeclaredType {
  readonly id: string;
}

/** The modules that a declaration file may stand for, and the one that it does if that can be told. */
export interface Entry {
  readonly possible: readonly ManifestModule[];
  readonly likely: readonly ManifestModule[];
}

/** `stripInternal` may have removed members, but nothing adds any. */
function fits(members: readonly string[], candidate: DeclaredType | undefined): boolean {
  return !candidate?.members || members.every((member) => candidate.members!.includes(member));
}

/** Applies each test in turn, unless it would leave nothing. */
function narrow<T>(items: readonly T[], ...tests: ((item: T) => boolean)[]): readonly T[] {
  return tests.reduce((left, test) => (left.some(test) ? left.filter(test) : left), items);
}

const withoutIndex = (path: string): string => path.replace(/\/index$/, "");
const lastPart = (path: string): string => path.slice(path.lastIndexOf("/") + 1);

function exportOf({ exports = {} }: ManifestModule, name: string): string | undefined {
  return Object.hasOwn(exports, name) ? exports[name] : undefined;
}

export class Origins {
  readonly #byPath = new Map<string, ManifestModule>();
  readonly #byName = new Map<string, Candidate[]>();
  readonly #byId = new Map<string, Candidate>();
  readonly #types = new Map<ts.SourceFile, Map<string, string[]>>();
  readonly #plain = new Map<ts.SourceFile, ManifestModule | undefined>();
  #claims: Map<ts.SourceFile, Map<string, Set<string>>> | undefined;

  /** `files` gives the program's declaration files that the manifest describes. */
  constructor(
    private readonly compiler: Compiler,
    private readonly library: Library,
    private readonly files: () => ReadonlySet<ts.SourceFile>,
  ) {
    for (const module of library.manifest.modules) {
      this.#byPath
        .set(this.#fold(`output ${module.output}`), module)
        .set(this.#fold(`source ${module.source}`), module);
      for (const type of module.types ?? []) {
        const candidate = { ...type, id: `${module.id}#${escapePart(type.name)}` };
        this.#byName.set(type.name, [...(this.#byName.get(type.name) ?? []), candidate]);
        this.#byId.set(candidate.id, candidate);
      }
    }
  }

  /** What importing a file evaluates. */
  modulesOf(file: ts.SourceFile): Entry {
    const plain = this.#plainModule(file);
    return plain ? { possible: [plain], likely: [plain] } : this.#entryOf(file);
  }

  /** The module of which a file holds the declarations, and no others. */
  #plainModule(file: ts.SourceFile): ManifestModule | undefined {
    if (!this.#plain.has(file)) {
      const { folder, home } = this.library;
      const module =
        this.#byPath.get(this.#fold(`output ${stemOf(this.#pathFrom(folder, file))}`)) ??
        this.#byPath.get(this.#fold(`source ${this.#pathFrom(home.directory, file)}`));
      // A bundle may have been written over it.
      const isOwn = ([name, members]: [string, string[]]): boolean => {
        const candidate = this.#byId.get(`${module!.id}#${escapePart(name)}`);
        return candidate !== undefined && fits(members, candidate);
      };
      this.#plain.set(file, module && [...this.#typesOf(file)].every(isOwn) ? module : undefined);
    }
    return this.#plain.get(file);
  }

  /** Goes by what a file exports, which takes the checker. */
  #entryOf(file: ts.SourceFile): Entry {
    const plain = this.#plainModule(file);
    const exported = this.#ownExports(file);
    const exportsAll = (module: ManifestModule): boolean =>
      exported.every(({ as, holder, name }) => {
        const id = exportOf(module, as);
        return id !== undefined && fits(this.#typesOf(holder).get(name) ?? [], this.#byId.get(id));
      });
    if (plain && exportsAll(plain)) return { possible: [plain], likely: [plain] };
    const { home, manifest } = this.library;
    const path = withoutIndex(publishedPath(home, this.#pathFrom(home.directory, file)));
    const ownExports = (module: ManifestModule): number =>
      Object.values(module.exports ?? {}).filter((id) => this.#byId.has(id)).length;
    const possible = manifest.modules.filter(exportsAll);
    const likely = narrow(
      possible,
      (module) => ownExports(module) === exported.length,
      (module) => lastPart(withoutIndex(module.output)) === lastPart(path),
      (module) => withoutIndex(publishedPath(home, module.source)) === path,
    );
    return { possible, likely };
  }

  /** The ids that a top-level type of a file may have. Its origin is known if there is exactly one. */
  idsOf(file: ts.SourceFile, name: string): readonly string[] {
    const plain = this.#plainModule(file);
    const own = plain && [`${plain.id}#${escapePart(name)}`];
    if (own && (this.#byName.get(name)?.length ?? 0) < 2) return own;
    const claims = this.#claimsIn(file);
    return claims.has(name) ? [...claims.get(name)!] : (own ?? this.#idsByName(file, name));
  }

  #idsByName(file: ts.SourceFile, name: string): readonly string[] {
    const claims = this.#claimsIn(file);
    const taken = new Set([...claims.values()].flatMap((ids) => (ids.size === 1 ? [...ids] : [])));
    const idsOf = (local: string): string[] => {
      const members = this.#typesOf(file).get(local) ?? [];
      // Rollup numbers a clashing name as `Db$1`, API Extractor as `Db_2`.
      const written = local.replace(/[$_]\d+$/, "");
      const names = new Set([local, written, written.replace(/^(export)?_default$/, "default")]);
      const named = [...names].flatMap((item) => this.#byName.get(item) ?? []);
      const fitting = named.filter((candidate) => !taken.has(candidate.id) && fits(members, candidate));
      return narrow(fitting, (candidate) => candidate.members?.length === members.length).map(({ id }) => id);
    };
    const ids = idsOf(name);
    // A type that the bundler took in from another package may have the name of one of this package.
    const rivals = [...this.#typesOf(file).keys()].filter((other) => other !== name && !claims.has(other));
    return ids.length === 1 && rivals.some((other) => idsOf(other).join() === ids[0]) ? [] : ids;
  }

  /** What the exports of all the package's files say of the types of one. A shared chunk is known by its entries. */
  #claimsIn(file: ts.SourceFile): ReadonlyMap<string, ReadonlySet<string>> {
    if (!this.#claims) {
      this.#claims = new Map([...this.files()].map((holder) => [holder, new Map()]));
      for (const entry of this.files()) {
        const { likely } = this.#entryOf(entry);
        for (const { as, holder, name } of likely.length ? this.#ownExports(entry) : []) {
          const claims = this.#claims.get(holder)!;
          const ids = likely.map((module) => exportOf(module, as)!);
          const agreed = ids.filter((id) => claims.get(name)?.has(id));
          claims.set(name, new Set(agreed.length ? agreed : [...(claims.get(name) ?? []), ...ids]));
        }
      }
    }
    return this.#claims.get(file) ?? new Map();
  }

  /** The types that a file exports and this package declares. */
  #ownExports(file: ts.SourceFile): { as: string; holder: ts.SourceFile; name: string }[] {
    const { compiler } = this;
    return [...exportedTypes(compiler, file)]
      .map(([as, node]) => ({ as, holder: node.getSourceFile(), name: topName(compiler.syntax, node) }))
      .filter(({ holder }) => holder === file || this.files().has(holder));
  }

  #typesOf(file: ts.SourceFile): Map<string, string[]> {
    if (!this.#types.has(file)) this.#types.set(file, declaredTypes(this.compiler.syntax, file));
    return this.#types.get(file)!;
  }

  #pathFrom(folder: string, file: ts.SourceFile): string {
    return relativePath(folder, this.compiler.pathOf(file), this.compiler.caseSensitive);
  }

  #fold(path: string): string {
    return pathKey(path, this.compiler.caseSensitive);
  }
}
