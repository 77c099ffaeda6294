// The second rule of the order: where programs give a module different declaring files, each root imports them for it.
// The root first imports all that ran before that module as the program is written, so that nothing is overtaken.
import { append } from "../../model/collections/maps";
import { components, reach } from "../../model/collections/traversal";
import type { FileFacts } from "../../model/facts";
import type { Move } from "../programs/module-graph";
import { Cycle } from "./cycles";
import { NeedIndex, ranksFrom } from "./evaluation";
import type { Need } from "./needs/need";
import type { Setting } from "./own-imports";

/** A module, or a whole import cycle. Importing one of its files evaluates all of it. */
type Unit = readonly FileFacts[];

interface Frame {
  readonly file: FileFacts;
  readonly doubtful: boolean;
  /** The length of the list when the unit was entered. */
  readonly start: number;
  /** What it imports from other units, then what it needs, last first. */
  readonly waiting: { readonly file: FileFacts; readonly needed?: boolean; readonly doubtful?: boolean }[];
  /** A need of its own or of a unit below it is met by the list, so the list must have its imports one by one. */
  opened: boolean;
}

class RootImports {
  readonly #unitOf = new Map<FileFacts, Unit>();
  readonly #state = new Map<Unit, "started" | "done">();
  readonly #needed = new Map<FileFacts, FileFacts[]>();
  readonly #byRank: (a: FileFacts, b: FileFacts) => number;

  constructor(
    private readonly setting: Setting,
    private readonly root: FileFacts,
    needs: readonly Need[],
  ) {
    const ranks = ranksFrom([root], setting.graph.modules.movesOf);
    const rankOf = (file: FileFacts): number => ranks.get(file) ?? ranks.size + (setting.ranksOf(root).get(file) ?? 0);
    this.#byRank = (a, b) => rankOf(a) - rankOf(b);
    for (const { requester, file } of needs) append(this.#needed, requester, file);
    const starts = [...this.#next(root), ...needs.flatMap(({ file }) => this.#entranceTo(file) ?? [])];
    for (const unit of components(starts, this.#next)) for (const file of unit) this.#unitOf.set(file, unit);
  }

  /** The root has started before all else, so no import leads through it. */
  readonly #next = (file: FileFacts): FileFacts[] =>
    this.setting.imports.importsOf(file).filter((other) => other !== this.root);

  #entranceTo(file: FileFacts): FileFacts | undefined {
    const way = this.setting.imports.wayTo(file)?.file;
    const entrance = way && this.setting.cycles.entranceTo(way);
    return way === this.root ? undefined : entrance === this.root ? way : entrance;
  }

  #stateOf(file: FileFacts): "started" | "done" | undefined {
    return this.#state.get(this.#unitOf.get(file)!);
  }

  /** Whether importing a file would evaluate a unit that is waiting for it. */
  #leadsBack(file: FileFacts): boolean {
    const reached = reach([file], (other) => (this.#stateOf(other) ? [] : this.#next(other)));
    return [...reached].some((other) => this.#stateOf(other) === "started");
  }

  #frameOf(file: FileFacts, start: number, doubtful = false): Frame {
    const { imports } = this.setting;
    const unit = this.#unitOf.get(file)!;
    this.#state.set(unit, "started");
    const moves = imports.modules.own.has(file) ? new Cycle(new Set(unit), [], imports).outsideFrom(file) : [];
    const needed = new Set(unit.flatMap((member) => this.#needed.get(member) ?? []));
    // What a module imports for its own needs keeps its order among the rest of those.
    const isGained = (move: Move): boolean => needed.size > 0 && unit.length === 1 && move.needed === true;
    const gained = moves.filter(isGained).map((move) => move.file!);
    const waiting = [
      ...moves
        .filter((move) => !isGained(move))
        .map((move) => ({ file: move.file!, doubtful: move.written?.doubtful })),
      ...[...new Set([...needed, ...gained])].sort(this.#byRank).flatMap((other) => {
        const entrance = this.#entranceTo(other);
        return entrance ? { file: entrance, needed: needed.has(other) } : [];
      }),
    ];
    return {
      file,
      doubtful,
      start,
      waiting: waiting.filter((item) => item.file !== this.root).reverse(),
      opened: false,
    };
  }

  /** The imports that evaluate a file with all its needs met. The last is that of the file itself. */
  importsFor(first: FileFacts): FileFacts[] {
    const list: FileFacts[] = [];
    const stack = this.#stateOf(first) ? [] : [this.#frameOf(first, 0)];
    while (stack.length) {
      const frame = stack[stack.length - 1];
      const next = frame.waiting.pop();
      if (!next) {
        stack.pop();
        this.#state.set(this.#unitOf.get(frame.file)!, "done");
        if (!frame.opened) list.length = frame.start;
        else if (stack.length) stack[stack.length - 1].opened = true;
        if (!frame.doubtful) list.push(frame.file);
      } else if (!this.#stateOf(next.file) && !(next.needed && this.#leadsBack(next.file))) {
        frame.opened ||= Boolean(next.needed);
        stack.push(this.#frameOf(next.file, list.length, next.doubtful));
      } else if (next.needed && this.#stateOf(next.file) === "done" && this.setting.doubted.has(next.file)) {
        frame.opened = true;
        list.push(next.file);
      }
    }
    return list;
  }

  add(needs: readonly Need[]): void {
    const { root } = this;
    const { imports } = this.setting;
    const own = new NeedIndex(needs, ({ requester, index }) => imports.slotBefore(requester, index));
    for (const move of imports.movesOf(root)) {
      const needed = own
        .at(root, move)
        .map(({ file }) => file)
        .sort(this.#byRank);
      const ahead = needed.flatMap((file) =>
        [this.#entranceTo(file) ?? []].flat().flatMap((entrance) => this.importsFor(entrance)),
      );
      if (move.file && move.file !== root) ahead.push(...this.importsFor(move.file).slice(0, -1));
      for (const file of ahead) imports.add(root, move, file);
    }
  }
}

/** `needs` are those that the modules of this root cannot import for themselves. */
export function addRootImports(setting: Setting, root: FileFacts, needs: readonly Need[]): void {
  new RootImports(setting, root, needs).add(needs);
}
