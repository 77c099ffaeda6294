// Keeps the analyses of files from one program of a project to the next. An analysis stays only if nothing that it could
// have read has changed: its file, the surface of all that the file imports however indirectly, anything global, the
// compiler options, and the files beside the program.
import type ts from "typescript";
import type { Compiler } from "../../compiler/compiler";
import { dependenciesOf } from "./dependencies";
import type { Dependencies } from "./dependencies";
import { DiskRecord } from "./disk";
import type { Memory } from "./memory";
import { pointsInto } from "./positions";
import { sameSurface, surfaceOf } from "./surface";
import type { Surface } from "./surface";

interface Known extends Dependencies {
  readonly text: string;
  surface: Surface;
}

type Sources = ReadonlyMap<string, Known>;

/** The imports and the types of JavaScript are not all in plain sight: some are calls, and some are in comments. */
const isOpaque = (path: string): boolean => /\.[cm]?jsx?$/.test(path);

function sameImports({ imports: a }: Dependencies, { imports: b }: Dependencies): boolean {
  return a.length === b.length && a.every((item, at) => item === b[at]);
}

function survey(compiler: Compiler, files: ReadonlyMap<string, ts.SourceFile>, before: Sources): Sources {
  // A file that comes or goes can change what another's imports name.
  const reshaped = files.size !== before.size || [...files.keys()].some((path) => !before.has(path));
  const known = new Map<string, Known>();
  for (const [path, file] of files) {
    const { text } = file;
    const old = before.get(path);
    if (old?.text === text && (!reshaped || sameImports(old, dependenciesOf(compiler, file)))) known.set(path, old);
    else known.set(path, { text, surface: surfaceOf(compiler, file, !!old), ...dependenciesOf(compiler, file) });
  }
  return known;
}

/** The files that import any of `changed`, however indirectly, and those files. Nothing if one of them is global. */
function withImporters(changed: readonly string[], known: Sources): Set<string> | undefined {
  const reached = new Set(changed);
  const importers = new Map<string | undefined, string[]>();
  for (const [path, { imports }] of known) {
    if (isOpaque(path)) reached.add(path);
    for (const imported of imports) if (!importers.get(imported)?.push(path)) importers.set(imported, [path]);
  }
  for (const path of reached) {
    if (known.get(path)?.global) return undefined;
    importers.get(path)?.forEach((importer) => reached.add(importer));
  }
  return reached;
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
  #sources: Sources = new Map();
  /** The text of each file of the program that is not emitted. */
  #others = new Map<string, string>();
  #disk = new DiskRecord();
  #memory: Memory = { files: new Map() };

  /** Forgets what a new program makes stale. Analysis must use the compiler that this gives back. */
  advance(compiler: Compiler): { compiler: Compiler; memory: Memory } {
    const files = new Map(compiler.sourceFiles().map((file) => [compiler.pathOf(file), file]));
    const outside = compiler.files().filter((path) => !files.has(path));
    const others = new Map(outside.map((path) => [path, compiler.fileAt(path)!.text]));
    // A declaration file of the project may import its sources. One that is installed does not.
    for (const path of outside) if (!/\/node_modules\/|\.json$/.test(path)) files.set(path, compiler.fileAt(path)!);
    const same = compiler.optionsKey === this.#options && this.#sameOthers(others) && this.#disk.holds(compiler);
    const before: Sources = same ? this.#sources : new Map();
    this.#sources = survey(compiler, files, before);
    this.#options = compiler.optionsKey;
    this.#others = others;
    const stale = same ? this.#stale(before) : undefined;
    // The wiring of an earlier program may still add to its own memory, so this one gets a copy.
    this.#memory = stale ? { ...this.#memory, files: new Map(this.#memory.files) } : { files: new Map() };
    stale?.forEach((path) => this.#memory.files.delete(path));
    if (!stale) this.#disk = new DiskRecord();
    return { compiler: this.#disk.recording(compiler), memory: this.#memory };
  }

  #sameOthers(others: ReadonlyMap<string, string>): boolean {
    return others.size === this.#others.size && [...others].every(([path, text]) => this.#others.get(path) === text);
  }

  /** The files whose results no longer hold, or nothing if that may be any. */
  #stale(before: Sources): Set<string> | undefined {
    const now = this.#sources;
    const gone = [...before.keys()].filter((path) => !now.has(path));
    const edited = [...now.keys()].filter((path) => before.get(path) !== now.get(path));
    const visible = edited.filter((path) => {
      const [old, known] = [before.get(path), now.get(path)!];
      return !old || isOpaque(path) || !sameImports(old, known) || !sameSurface(old.surface, known.surface);
    });
    const changed = [...gone, ...visible];
    const reached = changed.length ? withImporters(changed, now) : new Set<string>();
    const anything = !reached || changed.some((path) => before.get(path)?.global);
    for (const [path, known] of now) {
      // Return types that were read from an earlier program.
      if ((anything || reached.has(path)) && known === before.get(path))
        known.surface = { ...known.surface, returns: undefined };
    }
    if (anything) return undefined;

    const moved = edited.flatMap((path) => [path, this.#memory.files.get(path)?.analysis?.facts.module ?? path]);
    const stale = new Set([...reached, ...edited]);
    for (const [path, { analysis }] of stale.size ? this.#memory.files : []) {
      if (!analysis || stale.has(path)) continue;
      if ((analysis.volatile && changed.length) || moved.some((item) => pointsInto(analysis).has(item)))
        stale.add(path);
    }
    return stale;
  }
}
