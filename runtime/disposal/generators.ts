// A generator's code runs when it is iterated, in the context of whoever does that. One that a body returns is tied to
// the body's context.
import type { ResolutionContext } from "../core/format-1";
import { withContext } from "../core/global-state";
import { lazyTargetOf } from "./safe-reads";

type Step = IteratorResult<unknown>;
type Method = "next" | "return" | "throw";

export type AnyGenerator = Record<Method, (value?: unknown) => Step | Promise<Step>> & {
  readonly [Symbol.toStringTag]: "Generator" | "AsyncGenerator";
};

/** Called once, when a generator is done or has failed. For an async one, the result is awaited. */
export type Ending = (isAsync: boolean, ...error: [unknown] | []) => unknown;

export function isGenerator(value: unknown): value is AnyGenerator {
  // A look at a lazy proxy would build it.
  if (typeof value !== "object" || value === null || lazyTargetOf(value)) return false;
  try {
    const tag = (value as Partial<AnyGenerator>)[Symbol.toStringTag];
    return tag === "Generator" || tag === "AsyncGenerator";
  } catch {
    // It refuses names that it does not know.
    return false;
  }
}

/** A generator that takes each step of `generator` in `context`. */
export function bindGenerator(context: ResolutionContext, generator: AnyGenerator, ending?: Ending): AnyGenerator {
  const isAsync = generator[Symbol.toStringTag] === "AsyncGenerator";
  const end = (...error: [unknown] | []): unknown => {
    const once = ending;
    ending = undefined;
    return once?.(isAsync, ...error);
  };
  const take = (method: Method, value: unknown): Step | Promise<Step> =>
    withContext(context, () => generator[method](value));

  const stepNow = (method: Method, value: unknown): Step => {
    let step: Step;
    try {
      step = take(method, value) as Step;
    } catch (error) {
      end(error);
      throw error;
    }
    if (step.done) end();
    return step;
  };
  const stepLater = async (method: Method, value: unknown): Promise<Step> => {
    let step: Step;
    try {
      step = await take(method, value);
    } catch (error) {
      await end(error);
      throw error;
    }
    if (step.done) await end();
    return step;
  };

  // It inherits the tag, the iterator helpers and the dispose method, which all go through these three.
  const tied = Object.create(generator) as AnyGenerator;
  const step = isAsync ? stepLater : stepNow;
  for (const method of ["next", "return", "throw"] as const) tied[method] = (value) => step(method, value);
  return tied;
}
