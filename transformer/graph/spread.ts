import type { InjectableFact } from "../model/facts";
import type { Answer } from "./answers";
import { append } from "./maps";
import type { Ask } from "./wiring";

/** The shortest way from an answer down to what has a trait, such as being scoped or async. */
export interface Descent {
  /** The injectable that the answer gives. Absent if a scope supplies the value. */
  readonly target: InjectableFact | undefined;
  /** The request of `target` that leads on. Absent if `target` has the trait itself. */
  readonly next?: { readonly ask: Ask; readonly rest: Descent };
  /** The number of requests on it. */
  readonly length: number;
  /** The last request on it, with what that gets. */
  readonly last?: { readonly ask: Ask; readonly target: InjectableFact | undefined };
}

export interface Trait {
  /** The injectable has it of its own. */
  has(injectable: InjectableFact): boolean;
  /** The answer has it, though it gives no injectable. */
  supplied?(answer: Answer): boolean;
  /** The request passes it on to its owner. */
  carries(ask: Ask, owner: InjectableFact): boolean;
}

/** The answers that lead to a trait. Many requests share one answer, so a long list is walked once. */
export function spreadUp(asks: readonly Ask[], trait: Trait): Map<Answer, Descent> {
  const found = new Map<Answer, Descent>();
  const answers = new Set(asks.map((ask) => ask.answer));
  for (const answer of answers) {
    const target = answer.targets.find(trait.has);
    if (target || trait.supplied?.(answer)) found.set(answer, { target, length: 0 });
  }
  if (!found.size) return found;

  const givers = new Map<InjectableFact, Answer[]>();
  for (const answer of answers) for (const target of answer.targets) append(givers, target, answer);
  const carriers = new Map<Answer, Ask[]>();
  for (const ask of asks) {
    if (ask.owner && ask.binding && ask.always && trait.carries(ask, ask.owner)) append(carriers, ask.answer, ask);
  }
  for (const [answer, rest] of found) {
    for (const ask of carriers.get(answer) ?? []) {
      const target = ask.owner!;
      const last = rest.last ?? { ask, target: rest.target };
      for (const giver of givers.get(target) ?? []) {
        if (!found.has(giver)) found.set(giver, { target, next: { ask, rest }, length: rest.length + 1, last });
      }
      givers.delete(target);
    }
  }
  return found;
}
