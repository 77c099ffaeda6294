// Running a caller's function in a scope or a container.
import type { Context } from "../api/types";
import { InjectionError } from "../core/errors";
import type { ResolutionContext } from "../core/format-1";
import { noteUnfollowed } from "../core/storage";
import { withContext, globalState } from "../core/global-state";
import { close, report, throwTogether } from "./disposal";
import type { Closable } from "./disposal";
import { isGenerator, bindGenerator } from "./generators";
import type { AnyGenerator } from "./generators";
import { lazyTargetOf, safeRead } from "./safe-reads";

/**
 * A promise of what a body returned, if that is a thenable. A query builder only runs when its `then` is called, so
 * that is done here, in the body's context.
 */
function started(result: unknown, context: ResolutionContext): Promise<unknown> | undefined {
  let then: unknown;
  try {
    then = (result as PromiseLike<unknown> | undefined)?.then;
  } catch {
    // It refuses names that it does not know.
  }
  return typeof then === "function" ? promiseOf(result as PromiseLike<unknown>, then, context) : undefined;
}

function promiseOf(thenable: PromiseLike<unknown>, then: unknown, context: ResolutionContext): Promise<unknown> {
  const promise = then === Promise.prototype.then ? (thenable as Promise<unknown>) : start(thenable, context);
  return globalState.storage || !context.scope ? promise : noteUnfollowed(promise);
}

function start(thenable: PromiseLike<unknown>, context: ResolutionContext): Promise<unknown> {
  return withContext(context, () => new Promise((resolve, reject) => void thenable.then(resolve, reject)));
}

/** Runs `body` in a scope or a container that stays open afterwards. */
export function runIn<R>(context: ResolutionContext, body: () => R): R {
  const result = withContext(context, body);
  // An instance that has a `then` method, such as a Fastify server, is no query.
  if (globalState.claimed.has(result as object)) return result;
  return (started(result, context) ?? (isGenerator(result) ? bindGenerator(context, result) : result)) as R;
}

/** Runs `body` in a context, and disposes the owner when it returns, its promise settles or its generator is done. */
export function runAndClose<R>(closable: Closable, body: () => R): R {
  let result: R;
  try {
    result = withContext(closable.context, body);
  } catch (error) {
    closeNow(closable, error);
    throw error;
  }
  // The usual case is kept this short so that the engine puts all of it into the caller.
  return isOrdinary(result) && closable.closeIfEmpty?.() ? result : closeAfterBody(closable, result);
}

/** Whether a body's result is plainly neither a thenable nor a generator. */
function isOrdinary(result: unknown): boolean {
  const value = result as { then?: unknown; [Symbol.toStringTag]?: unknown } | undefined;
  try {
    return !lazyTargetOf(value) && value?.[Symbol.toStringTag] === undefined && value?.then === undefined;
  } catch {
    // It refuses names that it does not know.
    return false;
  }
}

function closeAfterBody<R>(closable: Closable, result: R): R {
  const promise = started(result, closable.context);
  if (promise) return closeAfter(closable, promise) as R;
  if (isGenerator(result)) return closeWhenDone(closable, result, false) as R;
  if (!closable.closeIfEmpty?.()) closeNow(closable);
  return result;
}

/**
 * Closes when `result` settles, with as few promises as possible: under AsyncLocalStorage, Node 20 and 22 run a hook
 * for each.
 */
function closeAfter(closable: Closable, result: Promise<unknown>): Promise<unknown> {
  return result.then(
    (value) => {
      if (isGenerator(value)) return closeWhenDone(closable, value, true);
      return closable.closeIfEmpty?.() ? value : closeLater(closable, value);
    },
    (error: unknown) => closeLater(closable, undefined, error),
  );
}

function closeWhenDone(closable: Closable, generator: AnyGenerator, isBodyAsync: boolean): AnyGenerator {
  return bindGenerator(closable.context, generator, (isAsync, ...error) => {
    if (isAsync) return closeLater(closable, undefined, ...error);
    if (!isBodyAsync) return closeNow(closable, ...error);
    // An async body may have async disposers, for which a sync generator cannot wait.
    if (error.length) closable.owner.failure ??= { error: error[0] };
    return Promise.resolve(close(closable, false)).then(report);
  });
}

async function closeLater(closable: Closable, value: unknown, ...bodyError: [unknown] | []): Promise<unknown> {
  if (bodyError.length) closable.owner.failure ??= { error: bodyError[0] };
  throwTogether(await close(closable, false), ...bodyError);
  return value;
}

function closeNow(closable: Closable, ...bodyError: [unknown] | []): void {
  if (bodyError.length) closable.owner.failure ??= { error: bodyError[0] };
  // Where its container has begun to end it, the container waits for the disposers.
  const errors = closable.owner.closing ? [] : close(closable, true);
  if (!(errors instanceof Promise)) return throwTogether(errors, ...bodyError);
  void errors.then(report);
  const error = new InjectionError(
    "async",
    "A disposer is async but the body is not. Make the body an async function.",
  );
  if (!bodyError.length) throw error;
  throwTogether([error], ...bodyError);
}

/** Ties a generator that an async body gives to `context`. A promise with members of its own is handed on as it is. */
function whenSettled<R>(result: R, context: ResolutionContext, failed?: (error: unknown) => never): R {
  const isPlain =
    !globalState.claimed.has(result as object) && result instanceof Promise && !Object.keys(result).length;
  return isPlain
    ? (result.then((value) => (isGenerator(value) ? bindGenerator(context, value) : value), failed) as R)
    : result;
}

/** Runs a body of `createScope`, and records its failure for the resources, since `dispose()` is not told of it. */
function runJudged<R>({ owner }: Closable, context: ResolutionContext, body: () => R): R {
  const failed = (error: unknown): never => {
    if (!owner.closing) owner.failure ??= { error };
    throw error;
  };
  try {
    const result = runIn(context, body);
    return whenSettled(result, context, failed);
  } catch (error) {
    return failed(error);
  }
}

/** The public face of a scope or a container. `contextOf` gives the context for each `run`. */
export function toContext(
  kind: "scope" | "container",
  closable: Closable,
  contextOf: () => ResolutionContext,
): Context {
  const dispose = async (): Promise<void> => throwTogether(await close(closable, false));
  return {
    run(body) {
      if (closable.owner.closing) throw new InjectionError("disposed", `This ${kind} is disposed. Create a new one.`);
      const context = contextOf();
      if (kind === "scope") return runJudged(closable, context, body);
      const result = runIn(context, body);
      // Any other function may return a promise that others hold and handle: a second one would reject unhandled.
      return safeRead(body, Symbol.toStringTag) === "AsyncFunction" ? whenSettled(result, context) : result;
    },
    dispose,
    // The fallback is the symbol that transpilers use where the engine has none.
    [Symbol.asyncDispose ?? Symbol.for("Symbol.asyncDispose")]: dispose,
  } as Context;
}
