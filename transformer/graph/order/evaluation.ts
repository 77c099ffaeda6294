// Plays the evaluation of modules through, as an engine does it: depth first, each module once.
import type { Slot } from "../../model/changes/arrangement";
import { append, cached } from "../../model/collections/maps";
import type { FileFacts } from "../../model/facts";
import type { Move } from "../programs/module-graph";
import type { Need } from "./needs/need";

export type MovesOf = (file: FileFacts) => readonly Move[];

export interface Player {
  /** Is told of each move before it is made. It may give another import to make first. */
  before?(file: FileFacts, move: Move): Move | undefined | void;
  /** Is told of each import once that is complete, or is passed over since its module has started. */
  imported?(file: FileFacts, move: Move): void;
  finished?(file: FileFacts): void;
  /** Whether to evaluate an imported module. By default all are. */
  enters?(file: FileFacts): boolean;
}

export class Evaluation {
  /** For each module that has started, the index of its last step. */
  readonly progress = new Map<FileFacts, number>();

  constructor(private readonly movesOf: MovesOf) {}

  play(start: FileFacts, { before, imported, finished, enters }: Player): void {
    const { progress } = this;
    const stack: { file: FileFacts; waiting: Move[]; entered: boolean }[] = [];
    const enter = (file: FileFacts): void => {
      progress.set(file, -1);
      stack.push({ file, waiting: this.movesOf(file).toReversed(), entered: false });
    };
    if (!progress.has(start)) enter(start);
    while (stack.length) {
      const frame = stack[stack.length - 1];
      const { file, waiting } = frame;
      const move = waiting.at(-1);
      if (!move) {
        progress.set(stack.pop()!.file, Infinity);
        finished?.(file);
        continue;
      }
      const first = frame.entered ? undefined : before?.(file, move);
      if (first) {
        waiting.push(first);
      } else if (move.file && !progress.has(move.file) && (enters?.(move.file) ?? true)) {
        frame.entered = true;
        enter(move.file);
      } else {
        frame.entered = false;
        waiting.pop();
        if (move.file) imported?.(file, move);
        if (move.index !== undefined) progress.set(file, move.index);
      }
    }
  }

  meets({ requester, index, file, step }: Need): boolean {
    return file === requester ? step <= index : (this.progress.get(file) ?? -1) >= step;
  }
}

/** The needs of each module by slot. By default that is the step which has the need. */
export class NeedIndex {
  readonly #needs = new Map<FileFacts, Map<Slot, Need[]>>();

  constructor(needs: Iterable<Need>, slotOf = (need: Need): Slot => need.index) {
    for (const need of needs)
      append(
        cached(this.#needs, need.requester, () => new Map<Slot, Need[]>()),
        slotOf(need),
        need,
      );
  }

  /** Those that must be met when a module makes a move. */
  at(file: FileFacts, { slot, target }: Move): readonly Need[] {
    return (!target && this.#needs.get(file)?.get(slot)) || [];
  }
}

/** The needs that are not met in time when evaluation starts at a file. */
export function violationsFrom(
  start: FileFacts,
  movesOf: MovesOf,
  needs: NeedIndex,
  enters?: Player["enters"],
): Need[] {
  const evaluation = new Evaluation(movesOf);
  const violations: Need[] = [];
  evaluation.play(start, {
    enters,
    before(file, move) {
      for (const need of needs.at(file, move)) if (!evaluation.meets(need)) violations.push(need);
    },
  });
  return violations;
}

/** The order in which the evaluations that start at `roots`, one after another, finish their modules. */
export function ranksFrom(roots: readonly FileFacts[], movesOf: MovesOf): Map<FileFacts, number> {
  const evaluation = new Evaluation(movesOf);
  const ranks = new Map<FileFacts, number>();
  for (const root of roots) evaluation.play(root, { finished: (file) => ranks.set(file, ranks.size) });
  return ranks;
}
