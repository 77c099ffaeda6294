// Which statements of the top levels lead to a request, a declaration or a load, and in what order a statement does things.
import { append, cached } from "../collections/maps";
import { reach } from "../collections/traversal";
import type { FileFacts, InjectableFact, LoadFact, RequestFact } from "../facts";
import { topOf } from "../flow";
import { allows, MUST, UNKNOWN } from "../flow/doubts";
import type { Doubts } from "../flow/doubts";
import type { Location } from "../problems";
import type { CallGraph } from "./call-graph";
import type { Code, Effect } from "./code";

export type Marked = RequestFact | InjectableFact | LoadFact;

/** A step of a file's top level that leads to something. */
export interface Trigger {
  readonly file: FileFacts;
  readonly index: number;
  readonly at: Location;
  /** Each evaluation of the file gets there. */
  readonly certain: boolean;
}

interface Caller {
  readonly code: Code;
  readonly doubts: Doubts;
}

/** The fact of the request, the declaration or the load that an effect is. */
export function markedBy(effect: Effect): Marked | undefined {
  if (effect.kind === "request") return effect.file.requests[effect.index];
  if (effect.kind === "declare") return effect.file.injectables[effect.index];
  return effect.kind === "load" ? effect.file.loads[effect.index] : undefined;
}

/** All that some code does within a level of doubt, in order. `seen` has the functions to pass over, and gains the others. */
export function* sequenceOf(calls: CallGraph, start: Code, level: Doubts, seen = new Set<Code>()): Generator<Effect> {
  const stack = [calls.effectsOf(start).values()];
  while (stack.length) {
    const effect: Effect | undefined = stack[stack.length - 1].next().value;
    if (!effect) stack.pop();
    if (!effect || !allows(level, effect.doubts)) continue;
    yield effect;
    if (effect.kind !== "call" || seen.has(effect.callee)) continue;
    seen.add(effect.callee);
    stack.push(calls.effectsOf(effect.callee).values());
  }
}

export class Triggers {
  #callers: Map<Code | Marked, Caller[]> | undefined;
  readonly #known = new Map<Marked, Map<string, readonly Trigger[]>>();

  /** `files` are those whose top levels count. */
  constructor(
    private readonly calls: CallGraph,
    private readonly files: readonly FileFacts[],
  ) {}

  /** The call graph turned round, as far as the top levels reach. */
  #callersOf(node: Code | Marked): readonly Caller[] {
    if (!this.#callers) {
      this.#callers = new Map();
      const reached = new Set<Code>(this.files.flatMap((file) => this.calls.statementsOf(file)));
      for (const code of reached) {
        for (const effect of this.calls.effectsOf(code)) {
          const next = effect.kind === "call" ? effect.callee : markedBy(effect);
          if (!next || !allows(UNKNOWN, effect.doubts)) continue;
          append(this.#callers, next, { code, doubts: effect.doubts });
          if (effect.kind === "call") reached.add(effect.callee);
        }
      }
    }
    return this.#callers.get(node) ?? [];
  }

  #above(fact: Marked, level: Doubts): Set<Code> {
    const above = (node: Code | Marked): Code[] =>
      this.#callersOf(node).flatMap(({ code, doubts }) => (allows(level, doubts) ? code : []));
    return reach(above(fact), above);
  }

  /** The steps that lead to a fact within `level`. Those that do so within `sure` are certain. */
  of(fact: Marked, level: Doubts, sure: Doubts = MUST): readonly Trigger[] {
    if (!this.#callersOf(fact).length) return [];
    const known = cached(this.#known, fact, () => new Map<string, readonly Trigger[]>());
    return cached(known, `${level} ${sure}`, () => {
      const certain = this.#above(fact, sure);
      return [...this.#above(fact, level)].flatMap((code) => {
        if (code.tag !== "statement") return [];
        const { file, index } = code;
        return { file, index, at: topOf(file)[index].at, certain: certain.has(code) };
      });
    });
  }
}
