// A program of the project's sources, as they are on disk or with some texts replaced.
import path from "node:path";
import type TS from "typescript";
import { ts } from "./compiler";
import type { Sources } from "./sources";

/** The migrated code is checked against this copy of typewire, which the project may not have installed yet. */
const OWN_TYPES = {
  typewire: [path.join(__dirname, "../../../runtime/index.d.ts")],
  "typewire/testing": [path.join(__dirname, "../../../runtime/testing/index.d.ts")],
};

export const isJavaScript = (file: TS.SourceFile): boolean => /\.[cm]?jsx?$/.test(file.fileName);

export class Project {
  readonly program: TS.Program;
  readonly checker: TS.TypeChecker;
  /** The project's own files, sorted by path. */
  readonly files: readonly TS.SourceFile[];
  readonly #own: ReadonlySet<TS.SourceFile>;

  constructor(
    readonly sources: Sources,
    readonly texts: ReadonlyMap<string, string> = new Map(),
    earlier?: Project,
  ) {
    const options: TS.CompilerOptions = {
      ...sources.options,
      paths: { ...sources.options.paths, ...OWN_TYPES },
      allowJs: true,
      // Output is only ever made in memory, to see which imports it keeps.
      noEmit: false,
      noEmitOnError: false,
      emitDeclarationOnly: false,
      declaration: false,
      composite: false,
      incremental: false,
      sourceMap: false,
      outFile: undefined,
      outDir: path.join(sources.folder, "node_modules/.cache/typewire-migrate"),
    };
    const host = ts.createCompilerHost(options, true);
    const read = host.getSourceFile;
    host.getSourceFile = (name, version, ...rest) => {
      const known = earlier?.program.getSourceFile(name);
      const text = texts.get(name);
      if (text === undefined || text === known?.text) return known ?? read(name, version, ...rest);
      return ts.createSourceFile(name, text, version, true);
    };
    this.program = ts.createProgram(sources.roots, options, host);
    this.checker = this.program.getTypeChecker();

    const roots = new Set(sources.roots);
    const isInside = (name: string): boolean =>
      name.startsWith(`${sources.folder}/`) && !name.slice(sources.folder.length).includes("/node_modules/");
    this.files = this.program
      .getSourceFiles()
      .filter(({ fileName }) => !fileName.endsWith(".json"))
      .filter((file) => roots.has(file.fileName) || (isInside(file.fileName) && !file.isDeclarationFile))
      .filter(({ fileName }) => !sources.isCompiled(fileName))
      .sort((a, b) => (a.fileName < b.fileName ? -1 : 1));
    this.#own = new Set(this.files);
  }

  /** The project with the texts of some files replaced. */
  with(texts: ReadonlyMap<string, string>): Project {
    return new Project(this.sources, new Map([...this.texts, ...texts]), this);
  }

  owns(node: TS.Node): boolean {
    return this.#own.has(node.getSourceFile());
  }

  isTest(node: TS.Node): boolean {
    const name = node.getSourceFile().fileName.slice(this.sources.folder.length);
    return /[._-](test|spec)\.\w+$|\/(__tests__|__mocks__|tests?|specs?|e2e)\//.test(name);
  }

  /** The project's file that a module specifier names. */
  importedFile(specifier: TS.Expression): TS.SourceFile | undefined {
    const file = this.checker.getSymbolAtLocation(specifier)?.declarations?.find(ts.isSourceFile);
    if (file || !ts.isStringLiteralLike(specifier)) return file && this.owns(file) ? file : undefined;
    // The checker has no symbol for a script, nor for the argument of `require`.
    const from = specifier.getSourceFile().fileName;
    const { resolvedModule } = ts.resolveModuleName(specifier.text, from, this.sources.options, ts.sys);
    const resolved = resolvedModule && this.program.getSourceFile(resolvedModule.resolvedFileName);
    return resolved && this.owns(resolved) ? resolved : undefined;
  }

  /** The module specifiers that are left in a file's JavaScript. TypeScript erases an import that names only types. */
  emittedImports(file: TS.SourceFile): Set<string> {
    let output = "";
    this.program.emit(file, (_name, text) => (output += text));
    return new Set(ts.preProcessFile(output, true, true).importedFiles.map(({ fileName }) => fileName));
  }

  isAssignable(source: TS.Type, target: TS.Type): boolean {
    return this.checker.isTypeAssignableTo(source, target);
  }
}
