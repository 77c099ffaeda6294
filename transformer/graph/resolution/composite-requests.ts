// Reduces a request that is made of other requests to the lookups that it comes to.
import type { Need, RequestFact, Shape } from "../../model/facts";
import type { Answer, Answers, Lookup } from "./lookups";
import type { ProgramSet } from "../programs/sets";

/** Where a request is written. */
export type Site = Need | RequestFact;

export interface Resolution {
  readonly lookup: Lookup;
  readonly answer: Answer;
  /** The programs in which the request comes to this. */
  readonly programs: ProgramSet;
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

function reduce(shape: Shape, context: Context, programs: ProgramSet, answers: Answers): Resolution[] {
  switch (shape.kind) {
    case "provider":
      return reduce(shape.inner, { ...context, provider: true }, programs, answers);
    case "ifProvided":
      return reduce(shape.inner, { ...context, optional: true }, programs, answers);
    case "either":
      return reduce(shape.first, { ...context, optional: true, exact: true }, programs, answers).flatMap((first) => {
        const { verdict } = first.answer;
        if (first.decided && (verdict === "found" || verdict === "ambiguous")) return first;
        const second = reduce(shape.second, context, first.programs, answers);
        if (first.decided && verdict === "none") return second;
        return [first, ...second].map((resolution) => ({ ...resolution, decided: false }));
      });
    default: {
      const { kind, id, options } = shape;
      const { exact, dynamic } = context;
      const lookup = { kind, id, options, optional: context.optional || Boolean(options.optional), exact, dynamic };
      const timing = context.provider ? "provider" : options.lazy ? "lazy" : "now";
      return answers(lookup, programs).map((answer) => {
        return { lookup, answer, programs: programs & answer.programs, timing, decided: true };
      });
    }
  }
}

export function resolve(site: Site, programs: ProgramSet, answers: Answers): Resolution[] {
  const { buildable = false, dynamic }: Partial<RequestFact> = site;
  return reduce(site.shape, { optional: buildable, dynamic }, programs, answers);
}
