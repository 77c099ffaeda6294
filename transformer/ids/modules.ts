// The module part of a type id: the package's name and the file's path within it.
import type ts from "typescript";
import type { Compiler } from "../compiler/compiler";
import { Manifests } from "../manifest/find";
import type { Found, Library } from "../manifest/find";
import type { Package } from "../model/source/package";
import { folderOf, relativePath } from "../model/source/paths";
import { declaredTypes } from "./declared-types";
import { describedName, escapePart, publishedPath, sourcePath, stemOf, variantOf } from "./module-paths";
import { Origins } from "./origins";
import { Packages } from "./packages";

/** Where the ids of a file come from: its path as a source, its path as published, or a manifest. */
export type Basis = "runtime" | "source" | "published" | Found;

/** A type of a compiled package whose id cannot be known. */
export interface Untraced {
  readonly name: string;
  readonly file: string;
  readonly found: Found;
  /** The ids that it might have. */
  readonly candidates: readonly string[];
}

export const isDeclarationPath = (path: string): boolean => /\.d\.([cm]?ts|[^./]+\.ts)$/.test(path);

export class Modules {
  readonly packages: Packages;
  readonly manifests: Manifests;
  /** The package of the project. */
  readonly own: Package;
  /** By the stand-in that each was given for an id. It is an error if one reaches the output. */
  readonly untraced = new Map<string, Untraced>();
  /** For each top-level type that has been named, the copies of its package that it was met in. */
  readonly copies = new Map<string, Set<Package>>();
  readonly #runtimeNames = new Map<ts.SourceFile, string>();
  readonly #ids = new Map<string, string>();
  readonly #origins = new Map<Library, Origins>();
  #published: Map<string, string[]> | undefined;

  constructor(private readonly compiler: Compiler) {
    this.packages = new Packages(compiler);
    this.manifests = new Manifests(compiler);
    this.own = this.packages.of(`${compiler.directory}/tsconfig.json`);
  }

  /** The package of a file, and its path from there. */
  locate(file: ts.SourceFile | string): { readonly home: Package; readonly path: string } {
    const absolute = typeof file === "string" ? file : this.compiler.pathOf(file);
    const home = this.packages.of(absolute);
    return { home, path: relativePath(home.directory, absolute, this.compiler.caseSensitive) };
  }

  idOf(file: ts.SourceFile): string {
    return this.idAt(this.compiler.pathOf(file));
  }

  /** The id of the module at a path of the program. */
  idAt(file: string): string {
    let id = this.#ids.get(file);
    if (id === undefined) this.#ids.set(file, (id = this.#compute(file)));
    return id;
  }

  /** The id of what a module declares under a name at its top level. */
  idOfName(file: ts.SourceFile, name: string): string {
    const id = this.#idOfName(file, name);
    const home = this.packages.of(this.compiler.pathOf(file));
    if (home !== this.own) this.copies.set(id, (this.copies.get(id) ?? new Set<Package>()).add(home));
    return id;
  }

  /** The name of the package that a file's output must import the runtime from. It is not `typewire` under an alias. */
  runtimeNameFor(file: ts.SourceFile): string {
    if (!this.#runtimeNames.has(file)) this.#runtimeNames.set(file, this.#runtimeNameFor(file));
    return this.#runtimeNames.get(file)!;
  }

  #runtimeNameFor(file: ts.SourceFile): string {
    const { compiler } = this;
    const { syntax } = compiler;
    const packageOf = ({ text }: ts.StringLiteralLike): string => /^(@[^/]*\/)?[^/]*/.exec(text)![0];
    const specifiers: ts.StringLiteralLike[] = [];
    for (const statement of file.statements) {
      const specifier = syntax.is(statement, "ImportDeclaration") ? statement.moduleSpecifier : undefined;
      if (!syntax.isString(specifier)) continue;
      if (packageOf(specifier) === "typewire") return "typewire";
      if (!/^[.#]|^node:/.test(specifier.text)) specifiers.push(specifier);
    }
    const home = this.packages.of(compiler.pathOf(file));
    const alias = specifiers.find((node) => {
      const imported = compiler.importedFile(node);
      return (
        imported !== undefined &&
        this.packages.of(imported).name === "typewire" &&
        this.packages.dependency(home, packageOf(node))
      );
    });
    return alias ? packageOf(alias) : this.packages.typewireFor(home);
  }

  #idOfName(file: ts.SourceFile, name: string): string {
    const absolute = this.compiler.pathOf(file);
    const basis = file.isDeclarationFile ? this.basisOf(absolute) : "source";
    if (basis === "published") return `${this.#unclashing(absolute, name)}#${escapePart(name)}`;
    if (typeof basis === "string") return `${this.idAt(absolute)}#${escapePart(name)}`;
    const candidates = basis.state === "read" ? this.originsOf(basis).idsOf(file, name) : [];
    if (candidates.length === 1) return candidates[0];
    const standIn = escapePart(`${basis.home.name}/?/${this.locate(absolute).path}`) + `#${escapePart(name)}`;
    this.untraced.set(standIn, { name, file: absolute, found: basis, candidates });
    return standIn;
  }

  basisOf(file: string): Basis {
    const { home, path } = this.locate(file);
    if (home.name === "typewire" && /(^|\/)runtime\//.test(path)) return "runtime";
    if (!isDeclarationPath(file)) return "source";
    if (home !== this.own) return this.manifests.of(home, file) ?? "published";
    // In the project's own package a declaration file is written by hand, or is the output of another of its projects.
    const found = this.manifests.above(home, folderOf(file));
    if (!found) return this.manifests.isWiredOutput(file) ? this.manifests.of(home, file)! : "source";
    const amongSources = found.folder === home.directory || path.startsWith("src/");
    const source = (extension: string): boolean => this.compiler.fileExists(stemOf(file) + extension);
    return amongSources && ![".ts", ".tsx", ".mts", ".cts"].some(source) ? "source" : found;
  }

  originsOf(library: Library): Origins {
    if (!this.#origins.has(library)) {
      const { compiler } = this;
      let files: Set<ts.SourceFile> | undefined;
      const paths = (): string[] => compiler.files().filter((path) => this.basisOf(path) === library);
      const described = (): Set<ts.SourceFile> => (files ??= new Set(paths().map((path) => compiler.fileAt(path)!)));
      this.#origins.set(library, new Origins(compiler, library, described));
    }
    return this.#origins.get(library)!;
  }

  #compute(file: string): string {
    const { compiler } = this;
    const { home, path } = this.locate(file);
    const basis = this.basisOf(file);
    if (basis === "runtime") return "typewire";
    if (basis === "source") {
      const exists = (other: string): boolean => compiler.fileExists(`${home.directory}/${other}`);
      return escapePart(`${home.name}/${sourcePath(path, exists)}`);
    }
    if (basis !== "published" && basis.state === "read") {
      const { likely } = this.originsOf(basis).modulesOf(compiler.fileAt(file)!);
      if (likely.length === 1) return likely[0].id;
    }
    return escapePart(`${describedName(home)}/${publishedPath(home, path)}`);
  }

  /** Shortened paths may coincide, as those of lib/x.d.ts and types/x.d.ts do. Types that would clash keep the whole path. */
  #unclashing(file: string, name: string): string {
    const { compiler } = this;
    if (!this.#published) {
      this.#published = new Map();
      for (const path of compiler.files().filter((path) => this.basisOf(path) === "published")) {
        this.#published.set(this.idAt(path), [...(this.#published.get(this.idAt(path)) ?? []), path]);
      }
    }
    const { home, path } = this.locate(file);
    const clashes = (other: string): boolean =>
      other !== file &&
      this.locate(other).home === home &&
      variantOf(this.locate(other).path) === variantOf(path) &&
      declaredTypes(compiler.syntax, compiler.fileAt(other)!).has(name);
    const id = this.idAt(file);
    return this.#published.get(id)?.some(clashes) ? escapePart(`${describedName(home)}/./${stemOf(path)}`) : id;
  }
}
