// The module part of a type id: the package's name and the file's path within it.
import type ts from "typescript";
import type { Compiler } from "../compiler/compiler";
import { relativePath } from "../model/paths";
import { Packages } from "./packages";
import type { Package } from "./packages";

/** Folders that say how a package was built, not what is in it. */
const OUTPUT_FOLDER = /^(dist|lib|build|out|src|types|typings|esm?|cjs|mjs|commonjs|ts\d[\d.]*)([-_.]\w+)?$/;

/** Keeps the characters that structure an id out of a path. */
export function escapePart(text: string): string {
  return text.replace(/[\s<>()[\],|&"#%]/g, (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`);
}

export class Modules {
  readonly packages: Packages;
  readonly #ids = new Map<ts.SourceFile, string>();
  readonly #own: Package;

  constructor(private readonly compiler: Compiler) {
    this.packages = new Packages(compiler);
    this.#own = this.packages.of(`${compiler.directory}/tsconfig.json`);
  }

  /** The package of a file, and its path from there. */
  locate(file: ts.SourceFile): { readonly home: Package; readonly path: string } {
    const absolute = this.compiler.pathOf(file);
    const home = this.packages.of(absolute);
    return { home, path: relativePath(home.directory, absolute, this.compiler.caseSensitive) };
  }

  idOf(file: ts.SourceFile): string {
    let id = this.#ids.get(file);
    if (id === undefined) this.#ids.set(file, (id = escapePart(this.#compute(file))));
    return id;
  }

  #compute(file: ts.SourceFile): string {
    const { home, path } = this.locate(file);
    if (home.name === "typewire" && /(^|\/)runtime\//.test(path)) return "typewire";
    const published = file.isDeclarationFile && home.directory !== this.#own.directory;
    return published ? publishedId(home, path) : this.#sourceId(home, path);
  }

  /** No compiler option has a say, so that every tsconfig of a package gives the same ids. */
  #sourceId(home: Package, path: string): string {
    const inSrc = path.startsWith("src/");
    const shadowed = !inSrc && this.compiler.fileExists(`${home.directory}/src/${path}`);
    const inner = inSrc ? path.slice("src/".length) : shadowed ? `./${path}` : path;
    return `${home.name}/${inner.replace(/(\.d)?\.[jt]sx?$/, "")}`;
  }
}

function publishedId(home: Package, path: string): string {
  const name = home.name.replace(/^@types\/(?:(.+)__)?/, (_all, scope?: string) => (scope ? `@${scope}/` : ""));
  const parts = path.replace(/\.d\.[cm]?ts$/, "").split("/");
  while (parts.length > 1 && OUTPUT_FOLDER.test(parts[0])) parts.shift();
  if (parts.at(-1) === "index") parts.pop();
  return [name, ...parts].join("/");
}
