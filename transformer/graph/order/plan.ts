// The imports and namespaces that have been added so far, and which of them are safe to add.
import { LAST } from "../../model/arrangement";
import type { ImportTarget, Slot } from "../../model/arrangement";
import type { FileFacts } from "../../model/facts";
import { append, cached } from "../maps";
import { reach } from "../traversal";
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
  readonly namespaces = new Map<FileFacts, Map<string, string>>();
  readonly #reaching = new Map<FileFacts, ReadonlySet<FileFacts>>();
  #importers: Map<FileFacts, FileFacts[]> | undefined;

  constructor(private readonly modules: Modules) {}

  ahead(file: FileFacts, slot: Slot): readonly Addition[] {
    const hoisted = this.hoisted.get(file)?.get(slot) ?? NONE;
    return slot === LAST && this.direct.has(file) ? [...hoisted, ...this.direct.get(file)!] : hoisted;
  }

  hoist(file: FileFacts, addition: Addition): void {
    append(
      cached(this.hoisted, file, () => new Map<Slot, Addition[]>()),
      addition.slot,
      addition,
    );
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

  /** Whether every program that has `asker` has `file` too. A test may lack it, unless it declares rivals of its own. */
  sharePrograms(asker: FileFacts, file: FileFacts): boolean {
    const [withAsker, withFile] = [this.reaching(asker), this.reaching(file)];
    const spared = (root: FileFacts): boolean =>
      root.test && [...this.modules.closureOf(root)].every((other) => !other.test || !other.injectables.length);
    return this.modules.roots.every((root) => !withAsker.has(root) || withFile.has(root) || spared(root));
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
