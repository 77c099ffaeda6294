// Keeps the analyses of files from one program of a project to the next. An analysis stays only if nothing that it could
// have read has changed: its file, all that the file imports however indirectly, anything global, the compiler options,
// and the files beside the program, such as package.json and manifests.
import type ts from "typescript";
import type { Compiler } from "../compiler/compiler";
import type { TypedModule } from "../manifest/write";
import type { FileAnalysis } from "../model/analysis";
import { dependenciesOf } from "./dependencies";
import type { Dependencies } from "./dependencies";

/** What has been worked out for a file. */
export interface Results {
  analysis?: FileAnalysis;
  types?: TypedModule;
}

interface Known extends Dependencies {
  readonly text: string;
}

/** The imports of JavaScript are not all in plain sight: some are calls, and some are in comments. */
const isOpaque = (path: string): boolean => /\.[cm]?jsx?$/.test(path);

function sameItems<T>(a: readonly T[], b: readonly T[]): boolean {
  return a.length === b.length && a.every((item, at) => item === b[at]);
}

/**
 * A host makes one for each project, and passes it to every `wire()` of that project. It holds no part of a compiler.
 *
 * @example
 * const cache = new AnalysisCache();
 * onChange(() => wire(nextCompiler(), options, target, cache));
 */
export class AnalysisCache {
  #options: string | undefined;
  #sources = new Map<string, Known>();
  /** The text of each other file of the program. */
  #others = new Map<string, string>();
  #results = new Map<string, Results>();
  readonly #exists = new Map<string, boolean>();
  readonly #texts = new Map<string, string | undefined>();

  /** Forgets what a new program makes stale. Analysis must read the disk through the compiler that this gives back. */
  advance(compiler: Compiler): Compiler {
    const sources = new Map(compiler.sourceFiles().map((file) => [compiler.pathOf(file), file]));
    const outside = compiler.files().filter((path) => !sources.has(path));
    const others = new Map(outside.map((path) => [path, compiler.fileAt(path)!.text]));
    const same = compiler.optionsKey === this.#options && this.#sameDisk(compiler) && this.#sameOthers(others);
    const before = same ? this.#sources : new Map<string, Known>();
    this.#options = compiler.optionsKey;
    this.#others = others;
    this.#sources = this.#survey(compiler, sources, before);
    const stale = same ? this.#stale(compiler, before) : undefined;
    if (!stale) {
      this.#exists.clear();
      this.#texts.clear();
    }
    // A new map: the wiring of an earlier program may still fill in its own.
    this.#results = new Map(stale ? [...this.#results].filter(([path]) => !stale.has(path)) : []);
    return this.#recording(compiler);
  }

  /** By path, for the program last advanced to. */
  get results(): Map<string, Results> {
    return this.#results;
  }

  #recording(compiler: Compiler): Compiler {
    const noting =
      <T>(answers: Map<string, T>, ask: (path: string) => T) =>
      (path: string): T => {
        if (!answers.has(path)) answers.set(path, ask(path));
        return answers.get(path) as T;
      };
    const fileExists = noting(this.#exists, (path) => compiler.fileExists(path));
    const readFile = noting(this.#texts, (path) => compiler.readFile(path));
    return { ...compiler, fileExists, readFile };
  }

  #sameDisk(compiler: Compiler): boolean {
    for (const [path, exists] of this.#exists) if (compiler.fileExists(path) !== exists) return false;
    for (const [path, text] of this.#texts) if (compiler.readFile(path) !== text) return false;
    return true;
  }

  #sameOthers(others: ReadonlyMap<string, string>): boolean {
    return others.size === this.#others.size && [...others].every(([path, text]) => this.#others.get(path) === text);
  }

  #survey(compiler: Compiler, sources: Map<string, ts.SourceFile>, before: Map<string, Known>): Map<string, Known> {
    // A file that comes or goes can change what another's imports name.
    const reshaped = sources.size !== before.size || [...sources.keys()].some((path) => !before.has(path));
    const known = new Map<string, Known>();
    for (const [path, file] of sources) {
      const old = before.get(path);
      const unedited = old?.text === file.text;
      const now = unedited && !reshaped ? old : { text: file.text, ...dependenciesOf(compiler, file) };
      known.set(path, unedited && sameItems(old.imports, now.imports) ? old : now);
    }
    return known;
  }

  /** The files whose results no longer hold, or nothing if that may be any. */
  #stale(compiler: Compiler, before: Map<string, Known>): Set<string> | undefined {
    const now = this.#sources;
    const stale = new Set([...before.keys(), ...now.keys()].filter((path) => before.get(path) !== now.get(path)));
    if (!stale.size) return stale;
    const known = new Map<string, Dependencies>([...this.#localOthers(compiler), ...now]);
    const importers = new Map<string | undefined, string[]>();
    for (const [path, { imports }] of known) {
      if (isOpaque(path)) stale.add(path);
      for (const imported of imports) if (!importers.get(imported)?.push(path)) importers.set(imported, [path]);
    }
    for (const path of stale) {
      if (known.get(path)?.global || before.get(path)?.global) return undefined;
      importers.get(path)?.forEach((importer) => stale.add(importer));
    }
    for (const [path, { analysis }] of this.#results) if (analysis?.volatile) stale.add(path);
    return stale;
  }

  /** A declaration file of the project may import its sources. One that is installed does not. */
  #localOthers(compiler: Compiler): [string, Dependencies][] {
    const local = [...this.#others.keys()].filter((path) => !/\/node_modules\/|\.json$/.test(path));
    return local.map((path) => [path, dependenciesOf(compiler, compiler.fileAt(path)!)]);
  }
}
