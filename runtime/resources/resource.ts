// A resource is a factory that returns what its generator yields, and hands the rest of the generator to the owner.
import type { InjectableOptions } from "../api/types";
import { failure, InjectionError } from "../core/errors";
import type { Declaration, Entry, Owner } from "../core/format-1";
import { currentContext, withContext, globalState } from "../core/global-state";
import { cameLate, Interruption } from "../disposal/disposal";
import { builtTooLateError } from "../disposal/errors";
import { isThenable } from "../disposal/safe-reads";
import { factory } from "../factories/finish";

type Steps = Generator<unknown, unknown, undefined> | AsyncGenerator<unknown, unknown, undefined>;

/** `step()`, then `next` with its result or `failed` with its error: at once, or when its promise settles. */
function after<T>(step: () => T | PromiseLike<T>, next: (result: T) => unknown, failed = rethrow): unknown {
  let result: T | PromiseLike<T>;
  try {
    result = step();
  } catch (error) {
    return failed(error);
  }
  return isThenable(result) ? Promise.resolve(result as PromiseLike<T>).then(next, failed) : next(result);
}

function rethrow(error: unknown): unknown {
  throw error;
}

/**
 * Runs what follows the `yield`. The error that it was given is the caller's to see, so passing it on is no failure.
 */
function finish(name: string, steps: Steps, failed: Owner["failure"]): unknown {
  const again = (): never => {
    throw new InjectionError("invalid", `Resource ${name} yields twice. Yield once: the rest runs at disposal.`);
  };
  return after<IteratorResult<unknown>>(
    () => (failed ? steps.throw(failed.error) : steps.next()),
    ({ done }) => done || after(() => steps.return(undefined), again),
    (error) => (failed && error === failed.error) || rethrow(error),
  );
}

function open(steps: Steps, dispose: InjectableOptions["dispose"]): unknown {
  const entry: Entry = globalState.stack.at(-1)!;
  const { name } = entry.declaration;
  const context = currentContext();
  // No caller could run the rest of it, so even a transient that is built outside any scope has an owner.
  const owner = context.scope ?? context.container;
  if (typeof steps?.throw !== "function") {
    throw failure("invalid", name, `Resource ${name} is no generator. Write it as function* or async function*.`);
  }
  return after<IteratorResult<unknown>>(
    () => steps.next(),
    ({ done, value }) => {
      if (done) throw new InjectionError("invalid", `Resource ${name} ended without a yield. Yield its instance.`);
      const failed = owner.disposed ? { error: builtTooLateError(entry, context) } : undefined;
      const rest = (): unknown => {
        // The scope's body goes on, and may return as if all that it did had been kept.
        if (owner.failure instanceof Interruption) {
          console.error(`typewire: resource ${name} was ended before the work of its scope was done.`);
        }
        const run = (): unknown => finish(name, steps, failed ?? owner.failure);
        // The requests of a generic take their type arguments from the chain.
        return entry.declaration.typeArguments ? withContext({ ...currentContext(), chain: [entry] }, run) : run();
      };
      const end = (): unknown =>
        dispose
          ? after(
              () => dispose(value),
              rest,
              (error) => after(rest, () => rethrow(error)),
            )
          : rest();
      const handle = { [Symbol.dispose]: end };
      if (failed) throw cameLate(entry, handle);
      owner.owned.push({ entry, value: handle });
      return value;
    },
  );
}

export function declareResource(
  declaration: Declaration,
  resource: (...args: unknown[]) => Steps,
  options: InjectableOptions = {},
): void {
  const make = (...args: unknown[]): unknown => open(resource(...args), options.dispose);
  factory(declaration, make, { ...options, dispose: false });
}
