// In an import cycle a module can run before one that it imports. These are the values that each reads of the others.
import type { CallGraph } from "../../../model/calls/call-graph";
import { overlaps } from "../../../model/calls/code";
import type { Code, State } from "../../../model/calls/code";
import { cached } from "../../../model/collections/maps";
import type { FileFacts } from "../../../model/facts";
import { topOf } from "../../../model/flow";
import { allows, MAY, MUST, UNKNOWN } from "../../../model/flow/doubts";
import type { ModuleGraph } from "../../programs/module-graph";
import { EVERY } from "../../programs/sets";
import type { Need, Trail } from "./need";

/** What the top level of a module does with the other modules of its cycle. */
export interface Uses {
  readonly needs: readonly Need[];
  readonly reads: readonly State[];
  readonly writes: readonly State[];
}

/** Whether a need is the read of a value, and is certain to throw if it is not met. */
export function readThrows(modules: ModuleGraph, { reason, doubts, file }: Need): boolean {
  if (reason.kind !== "value" || doubts !== MUST) return false;
  return reason.called || (reason.definition.early === "throws" && !modules.isCommonJs(file));
}

/** Whether one module reads state that another writes. */
export function readsFrom(reader: Uses, writer: Uses): boolean {
  return writer.writes.some((written) => reader.reads.some((read) => overlaps(written, read)));
}

/** With `guesses`, it also follows the calls that the compiler only guesses at. */
export function usesOf(
  calls: CallGraph,
  modules: ModuleGraph,
  requester: FileFacts,
  cycle: ReadonlySet<FileFacts>,
  guesses: boolean,
): Uses {
  const needs: Need[] = [];
  const state = { read: new Map<string, State>(), write: new Map<string, State>() };
  for (const level of guesses ? [MUST, MAY, UNKNOWN] : [MUST, MAY]) {
    const seen = new Set<Code>();
    /** For each module, the last step that an earlier read has needed, by whether that read is of a callee. */
    const needed = [new Map<FileFacts, number>(), new Map<FileFacts, number>()];
    calls.statementsOf(requester).forEach((statement, index) => {
      const waiting: (Trail & { node: Code })[] = [{ node: statement }];
      for (const trail of waiting) {
        for (const effect of calls.effectsOf(trail.node)) {
          if (!allows(level, effect.doubts)) continue;
          if (effect.kind === "call" && !seen.has(effect.callee) && seen.add(effect.callee))
            waiting.push({ node: effect.callee, previous: trail });
          if (guesses && (effect.kind === "read" || effect.kind === "write"))
            cached(state[effect.kind], effect.state.join(), () => effect.state);
          if (effect.kind !== "use") continue;
          const { definition, called } = effect;
          const { file, index: step, early } = definition;
          if (file === requester || !cycle.has(file) || (early === "absent" && !modules.isCommonJs(file))) continue;
          if ((needed[+called].get(file) ?? -1) >= step) continue;
          needed[+called].set(file, step);
          needs.push({
            requester,
            index,
            doubts: level,
            roots: EVERY,
            trail,
            file,
            step,
            reason: { kind: "value", definition, called },
          });
        }
      }
    });
  }
  return {
    needs: guesses ? [...needs, ...barrelNeeds(modules, requester, cycle)] : needs,
    reads: [...state.read.values()],
    writes: [...state.write.values()],
  };
}

/** In CommonJS `export *` copies the names that there are, and a barrel that is not done yet lacks some for good. */
function barrelNeeds(modules: ModuleGraph, requester: FileFacts, cycle: ReadonlySet<FileFacts>): Need[] {
  return modules.named(modules.isCommonJs(requester) ? requester.flow!.stars : []).flatMap((file) => {
    if (!cycle.has(file) || !file.flow?.stars.length) return [];
    const index = topOf(requester).findIndex((step) => step.kind === "import" && step.file === file.file);
    return {
      requester,
      index,
      doubts: UNKNOWN,
      roots: EVERY,
      file,
      step: Infinity,
      reason: { kind: "earlier" },
    } as const;
  });
}
