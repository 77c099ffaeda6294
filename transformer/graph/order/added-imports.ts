// The imports that the order adds to the project's files, and the module graph with them in it.
import { LAST } from "../../model/changes/arrangement";
import type { Arrangement, Slot } from "../../model/changes/arrangement";
import { cached } from "../../model/collections/maps";
import { reach } from "../../model/collections/traversal";
import type { FileFacts } from "../../model/facts";
import { topOf } from "../../model/flow";
import { filesOf } from "../programs/module-graph";
import type { ModuleGraph, Move } from "../programs/module-graph";

export class AddedImports {
  readonly #added = new Map<FileFacts, Map<Slot, Move[]>>();
  readonly #moves = new Map<FileFacts, readonly Move[]>();
  #packages: Map<FileFacts, Pick<Move, "file" | "target">> | undefined;

  constructor(readonly modules: ModuleGraph) {}

  readonly movesOf = (file: FileFacts): readonly Move[] => {
    const added = this.#added.get(file);
    const moves = this.modules.movesOf(file);
    if (!added) return moves;
    const ahead = (move: Move): Move[] => (move.slot === LAST && move.file ? [] : (added.get(move.slot) ?? []));
    return cached(this.#moves, file, () => moves.flatMap((move) => [...ahead(move), move]));
  };

  readonly importsOf = (file: FileFacts): readonly FileFacts[] =>
    this.#added.has(file) ? filesOf(this.movesOf(file)) : this.modules.importsOf(file);

  /** How to have a file evaluated. A module of a package is reached by importing that package as the project does. */
  wayTo(file: FileFacts): Pick<Move, "file" | "target"> | undefined {
    const { modules } = this;
    if (modules.own.has(file)) return { file, target: { file: file.file } };
    if (!this.#packages) {
      const packages = (this.#packages = new Map<FileFacts, Pick<Move, "file" | "target">>());
      const fresh = (other: FileFacts): FileFacts[] => modules.importsOf(other).filter((item) => !packages.has(item));
      for (const importer of modules.own) {
        for (const { file: entry, written } of modules.movesOf(importer)) {
          if (!entry || !written || modules.own.has(entry) || packages.get(entry)?.file === entry) continue;
          const way = { file: entry, target: { specifier: written.specifier, from: importer.file } };
          for (const other of reach([entry], fresh)) packages.set(other, way);
        }
      }
    }
    return this.#packages.get(file);
  }

  /** The last place at which an import is evaluated before the step at `index`. */
  slotBefore(file: FileFacts, index: number): Slot {
    return this.modules.isCommonJs(file) || topOf(file)[index].kind === "import" ? index : LAST;
  }

  /** Has `importer` import a file just ahead of one of its moves, or of a slot. */
  add(importer: FileFacts, place: Move, file: FileFacts, needed?: boolean): Move | undefined {
    const way = this.wayTo(file);
    if (!way) return undefined;
    const slots = cached(this.#added, importer, () => new Map<Slot, Move[]>());
    const ahead = cached(slots, place.slot, () => []);
    const move = { slot: place.slot, needed, ...way };
    const at = place.target ? ahead.indexOf(place) : -1;
    ahead.splice(at < 0 ? ahead.length : at, 0, move);
    this.#moves.delete(importer);
    return move;
  }

  *arrangements(): Iterable<[FileFacts, Arrangement]> {
    for (const [file, slots] of this.#added)
      yield [
        file,
        { ahead: [...slots].map(([slot, moves]) => ({ slot, imports: moves.map((move) => move.target!) })) },
      ];
  }
}
