// The imports and namespaces that have been added so far, and which of them are safe to add.
import { LAST } from "../../model/changes/arrangement";
import type { ImportTarget, Slot } from "../../model/changes/arrangement";
import type { FileFacts } from "../../model/facts";
import { append, cached } from "../maps";
import { reach } from "../traversal";
import { hasExports } from "./modules";
import type { Modules, Move } from "./modules";

export interface Addition extends Move {
  readonly target: ImportTarget;
}

const NONE: readonly Addition[] = [];

export class Plan {
  /** What a file that loads, or that starts a program, imports ahead of its own imports. */
  readonly hoisted = new Map<FileFacts, Map<Slot, Addition[]>>();
  /** What a module imports for its own needs. It holds in every program, so it is the last resort. */
  readonly direct = new Map<FileFacts, Addition[]>();
  /** What a module imports before all else, to fix the order of a cycle. That too holds in every program. */
  readonly first = new Map<FileFacts, Addition>();
  readonly namespaces = new Map<FileFacts, Map<string, string>>();
  readonly #reaching = new Map<FileFacts, ReadonlySet<FileFacts>>();
  readonly #spared = new Map<FileFacts, boolean>();
  #importers: Map<FileFacts, FileFacts[]> | undefined;

  constructor(private readonly modules: Modules) {}

  ahead(file: FileFacts, slot: Slot): readonly Addition[] {
    const hoisted = this.hoisted.get(file)?.get(slot) ?? NONE;
    const first = this.first.has(file) && slot === this.modules.movesOf(file)[0].slot ? [this.first.get(file)!] : NONE;
    const direct = slot === LAST ? (this.direct.get(file) ?? NONE) : NONE;
    return first.length + direct.length ? [...first, ...hoisted, ...direct] : hoisted;
  }

  hoist(file: FileFacts, addition: Addition): void {
    append(
      cached(this.hoisted, file, () => new Map<Slot, Addition[]>()),
      addition.slot,
      addition,
    );
  }

  /** The slots of a file that may have something ahead of them. */
  slotsOf(file: FileFacts): Slot[] {
    return [...new Set([this.modules.movesOf(file)[0].slot, ...(this.hoisted.get(file)?.keys() ?? []), LAST])];
  }

  /** The files whose evaluation evaluates one. */
  reaching(file: FileFacts): ReadonlySet<FileFacts> {
    if (!this.#importers) {
      this.#importers = new Map();
      for (const importer of this.modules.byPath.values())
        for (const other of this.modules.importsOf(importer)) append(this.#importers, other, importer);
    }
    return cached(this.#reaching, file, () => reach([file], (other) => this.#importers!.get(other) ?? []));
  }

  /** Whether `asker` can be given an import of `file`, with no program gaining a module by it. */
  mayImport(asker: FileFacts, file: FileFacts): boolean {
    const { roots, own } = this.modules;
    if (!own.has(asker) || roots.includes(file)) return false;
    return this.sharePrograms(asker, file);
  }

  /** Whether every program that has `asker` has `file` too. */
  sharePrograms(asker: FileFacts, file: FileFacts): boolean {
    const [withAsker, withFile] = [this.reaching(asker), this.reaching(file)];
    return this.modules.roots.every((root) => !withAsker.has(root) || withFile.has(root) || this.#isSpared(root));
  }

  /** A test with no rivals of its own is none the worse for a provider, and a barrel that nothing uses is no program. */
  #isSpared(root: FileFacts): boolean {
    return cached(this.#spared, root, () => {
      const files = [...this.modules.closureOf(root)];
      if (root.test) return files.every((file) => !file.test || !file.injectables.length);
      return hasExports(root) && !root.code!.works && files.every((file) => !file.loads.length);
    });
  }

  /** Has `asker` import a file. False if it does so already. */
  addDirect(asker: FileFacts, addition: Addition): boolean {
    if (this.direct.get(asker)?.some(({ file }) => file === addition.file)) return false;
    append(this.direct, asker, addition);
    return true;
  }

  removeDirect(asker: FileFacts, file: FileFacts | undefined): void {
    this.direct.set(
      asker,
      this.direct.get(asker)!.filter((addition) => addition.file !== file),
    );
  }
}
