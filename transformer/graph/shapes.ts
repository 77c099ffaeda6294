// Reduces a request that is made of other requests to the lookups that it comes to.
import type { Need, RequestFact, Shape } from "../model/facts";
import type { Answer, Answers, Lookup } from "./answers";

/** Where a request is written. */
export type Site = Need | RequestFact;

export interface Resolution {
  readonly lookup: Lookup;
  readonly answer: Answer;
  /** When the instance is built: with the request, at its first use, or at each call of a `Provider`. */
  readonly timing: "now" | "lazy" | "provider";
  /** False if only the run knows whether this lookup or another serves the request. */
  readonly decided: boolean;
}

interface Context {
  readonly optional: boolean;
  readonly exact?: boolean;
  readonly dynamic?: boolean;
  readonly provider?: boolean;
}

function reduce(shape: Shape, context: Context, answers: Answers): Resolution[] {
  switch (shape.kind) {
    case "provider":
      return reduce(shape.inner, { ...context, provider: true }, answers);
    case "ifProvided":
      return reduce(shape.inner, { ...context, optional: true }, answers);
    case "either": {
      const first = reduce(shape.first, { ...context, optional: true, exact: true }, answers);
      if (first.every(({ answer, decided }) => decided && answer.verdict !== "none" && answer.verdict !== "open")) {
        return first;
      }
      const second = reduce(shape.second, context, answers);
      if (first.every(({ answer }) => answer.verdict === "none")) return second;
      return [...first, ...second].map((resolution) => ({ ...resolution, decided: false }));
    }
    default: {
      const { kind, id, options } = shape;
      const { exact, dynamic } = context;
      const lookup = { kind, id, options, optional: context.optional || Boolean(options.optional), exact, dynamic };
      const timing = context.provider ? "provider" : options.lazy ? "lazy" : "now";
      return [{ lookup, answer: answers.answer(lookup), timing, decided: true }];
    }
  }
}

export function resolve(site: Site, answers: Answers): Resolution[] {
  const { buildable = false, dynamic }: Partial<RequestFact> = site;
  return reduce(site.shape, { optional: buildable, dynamic }, answers);
}
