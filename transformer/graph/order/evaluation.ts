// Plays the evaluation of a program through, and notes each need that is not met in time. What has been evaluated stays
// so, and therefore each piece of code is looked at only the first time that it runs.
import type { Slot } from "../../model/changes/arrangement";
import { CERTAIN, GUESSED } from "../../model/code";
import type { Likelihood } from "../../model/code";
import type { FileFacts } from "../../model/facts";
import type { Modules, Move } from "./modules";
import { isResolution } from "./needs";
import type { Expansion, Landmarks, Need, Needs, Vertex } from "./needs";

/** How a step came to a vertex, last first. */
export interface Trail {
  readonly vertex: Vertex;
  readonly likelihood: Likelihood;
  readonly previous: Trail | undefined;
}

/** A step of the top level of `asker`, on its way through other code. */
export interface Moment {
  readonly asker: FileFacts;
  readonly index: number;
  readonly likelihood: Likelihood;
  readonly trail: Trail | undefined;
}

export interface Lapse extends Moment {
  readonly need: Need;
  /** An import that the compiler added led to `asker`. */
  readonly added: boolean;
  /** The file that it needs has started, and `asker` does not wait for its `await`. */
  readonly waiting?: boolean;
}

/** Whether a lapse is the read of a value, and is certain to throw. */
export function readThrows(modules: Modules, { need, likelihood }: Lapse): boolean {
  if (need.kind !== "value" || likelihood !== CERTAIN) return false;
  return need.called || (need.early === "throws" && !modules.isCommonJs(need.file));
}

/** What the evaluation asks of whoever plans it. */
export interface Planner {
  /** The imports that have been put ahead of a slot. */
  ahead(file: FileFacts, slot: Slot): readonly Move[];
  /** Whether `file` may still be at an `await`, or in some host not have started, when `asker` is evaluated. */
  overtakes?(asker: FileFacts, file: FileFacts): boolean;
  /** Is offered each need that is not met, and says whether it has seen to it. */
  remedies(lapse: Lapse): boolean;
}

interface Frame {
  readonly file: FileFacts;
  readonly moves: readonly Move[];
  readonly added: boolean;
  taken: number;
}

export class Evaluation {
  readonly lapses: Lapse[] = [];
  /** The answers that were certain to be asked for. */
  readonly asked: Moment[] = [];
  /** How much has been played, trials included. */
  work = 0;
  /** Is told of each import that is complete. */
  onImport: ((move: Move, importer: FileFacts) => void) | undefined;
  /** For each module that has started, the index of its last step. */
  readonly #progress = new Map<FileFacts, number>();
  readonly #seen = new Map<Vertex, Likelihood>();
  readonly #undo: [Map<unknown, number>, unknown, number | undefined][] = [];

  constructor(
    private readonly landmarks: Landmarks,
    private readonly needs: Needs,
    private readonly planner: Planner,
    private readonly anchor: FileFacts,
  ) {
    this.#progress.set(anchor, -1);
  }

  hasStarted(file: FileFacts): boolean {
    return this.#progress.has(file);
  }

  hasSeen(vertex: Vertex): boolean {
    return this.#seen.has(vertex);
  }

  #set(map: Map<unknown, number>, key: unknown, value: number): void {
    this.#undo.push([map, key, map.get(key)]);
    map.set(key, value);
  }

  /** Plays moves of the anchor and gives their lapses. It takes them back unless `keeps` accepts those. */
  attempt(moves: readonly Move[], keeps: (lapses: readonly Lapse[]) => boolean): readonly Lapse[] {
    const [lapses, asked] = [this.lapses.length, this.asked.length];
    this.#play(moves);
    const found = this.lapses.slice(lapses);
    if (!keeps(found)) {
      for (const [map, key, value] of this.#undo.reverse()) {
        if (value === undefined) map.delete(key);
        else map.set(key, value);
      }
      this.lapses.length = lapses;
      this.asked.length = asked;
    }
    this.#undo.length = 0;
    return found;
  }

  movesOf(file: FileFacts): Move[] {
    return this.landmarks.modules.movesOf(file).flatMap((move) => [...this.planner.ahead(file, move.slot), move]);
  }

  #play(moves: readonly Move[]): void {
    const stack: Frame[] = [{ file: this.anchor, moves, added: false, taken: 0 }];
    while (stack.length) {
      const frame = stack[stack.length - 1];
      const { file } = frame;
      const move = frame.moves[frame.taken];
      this.work++;
      if (!move) {
        if (stack.pop() && stack.length) this.#set(this.#progress, file, Infinity);
      } else if (move.file && !this.#progress.has(move.file)) {
        this.#set(this.#progress, move.file, -1);
        stack.push({ file: move.file, moves: this.movesOf(move.file), added: frame.added || !move.written, taken: 0 });
      } else {
        frame.taken++;
        if (move.written && move.file) this.#checkBarrel(file, move.file, frame.added);
        if (move.file || move.written) this.onImport?.(move, file);
        else if (move.index !== undefined) this.#step(file, move.index, frame.added);
        if (move.index !== undefined) this.#set(this.#progress, file, move.index);
      }
    }
  }

  /** In CommonJS `export *` copies the names that there are, and a barrel that is not done yet lacks some for good. */
  #checkBarrel(asker: FileFacts, file: FileFacts, added: boolean): void {
    if (!added || !file.code?.stars.length || this.#progress.get(file) === Infinity) return;
    if (!this.landmarks.modules.isCommonJs(asker) || !asker.code!.stars.includes(file.file)) return;
    const likelihood = GUESSED;
    const need = {
      kind: "value",
      file,
      index: Infinity,
      name: "*",
      early: "absent",
      called: false,
      likelihood,
    } as const;
    this.lapses.push({ asker, index: 0, likelihood, trail: undefined, need, added });
  }

  #step(asker: FileFacts, index: number, added: boolean): void {
    const effects = this.landmarks.values.ofStep(asker, index);
    if (!effects.length) return;
    const waiting: Trail[] = [];
    const take = ({ edges, needs }: Expansion, trail: Trail | undefined): void => {
      const ceiling = trail?.likelihood ?? CERTAIN;
      const capped = (likelihood: Likelihood): Likelihood => (likelihood < ceiling ? likelihood : ceiling);
      for (const { to, likelihood } of edges)
        waiting.push({ vertex: to, likelihood: capped(likelihood), previous: trail });
      for (const need of needs) {
        const likelihood = need.kind === "value" ? capped(need.likelihood) : ceiling;
        this.#check({ asker, index, likelihood, trail, need, added });
      }
    };
    take(this.needs.ofEffects(effects), undefined);
    // Each module must wait for an `await` by itself, so there one module's run proves nothing for the next.
    const own = this.planner.overtakes && new Map<Vertex, Likelihood>();
    for (const trail of waiting) {
      const { vertex, likelihood } = trail;
      if (((own ?? this.#seen).get(vertex) ?? -1) >= likelihood) continue;
      if (own) own.set(vertex, likelihood);
      else this.#set(this.#seen, vertex, likelihood);
      this.work++;
      if (likelihood === CERTAIN && isResolution(vertex)) this.asked.push({ asker, index, likelihood, trail });
      take(this.needs.of(vertex, asker), trail);
    }
  }

  #check(lapse: Lapse): void {
    const { asker, index, need } = lapse;
    const { own } = this.landmarks.modules;
    if (need.file === asker ? need.kind === "value" || need.index <= index : !own.has(asker) && !own.has(need.file))
      return;
    const met = need.file !== asker && (this.#progress.get(need.file) ?? -1) >= need.index;
    const waiting = met && need.kind !== "value" && this.planner.overtakes?.(asker, need.file);
    if (met && !waiting) return;
    const found = waiting ? { ...lapse, waiting } : lapse;
    if (!this.planner.remedies(found)) this.lapses.push(found);
  }
}
