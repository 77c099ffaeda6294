import type { Context } from "../api/types";
import { InjectionError } from "../core/errors";
import type { Entry, Owner, Place } from "../core/format-1";
import { chain, within, world } from "../core/world";
import { sortDependenciesFirst } from "./order";

type Owned = Owner["owned"];

/** What the disposers threw, or a promise of it if one of them is async. */
type Outcome = unknown[] | Promise<unknown[]>;

export function isPromise(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === "function";
}

function runDisposer(entry: Entry, value: unknown, sync: boolean): unknown {
  if (entry.options.dispose) return entry.options.dispose(value);
  const { [Symbol.asyncDispose]: later, [Symbol.dispose]: now } = value as Partial<Disposable & AsyncDisposable>;
  return (sync ? (now ?? later) : (later ?? now))?.call(value);
}

/**
 * Disposes instances, last built first, and gives what the disposers threw. It stays synchronous until a disposer
 * returns a promise. With `sync`, an instance that has both dispose methods gets the synchronous one.
 */
export function disposeAll(owned: Owned, sync: boolean, errors: unknown[] = []): Outcome {
  if (world.watchers?.uses && owned.length > 1) sortDependenciesFirst(owned);
  return drain(owned, sync, errors);
}

function drain(owned: Owned, sync: boolean, errors: unknown[]): Outcome {
  for (let item = owned.pop(); item; item = owned.pop()) {
    try {
      const stop = world.time?.("disposed", item.entry);
      const result = runDisposer(item.entry, item.value, sync);
      if (isPromise(result)) {
        return Promise.resolve(result)
          .then(stop, (error: unknown) => errors.push(error))
          .then(() => drain(owned, sync, errors));
      }
      stop?.();
    } catch (error) {
      errors.push(error);
    }
  }
  return errors;
}

/** For a disposal that no caller waits for. */
export function report(errors: unknown[]): void {
  for (const error of errors) console.error("typewire: a disposer failed:", error);
}

export function tooLate(entry: Entry): InjectionError {
  const path = [...new Set([...chain(), entry])].map(({ declaration }) => declaration.name);
  const message = `${entry.declaration.name} came after its scope or container was disposed. Await all work in it.`;
  return new InjectionError("disposed", path[1] ? `${message}\n  Chain: ${path.join(" -> ")}` : message, path);
}

/** Disposes an instance whose owner was disposed before it was finished, and gives the error for its request. */
export function cameLate(entry: Entry, value: unknown): InjectionError {
  if (entry.options.dispose || (Object(value) === value && !world.claimed.has(value as object))) {
    void Promise.resolve(disposeAll([{ entry, value }], false)).then(report);
  }
  return tooLate(entry);
}

/** Throws the disposers' errors together, after the body's own if it failed too. */
export function throwTogether(errors: unknown[], ...bodyError: [unknown] | []): void {
  if (!errors.length) {
    if (bodyError.length) throw bodyError[0];
    return;
  }
  const all = [...bodyError, ...errors];
  const lines = all.map((error) => `\n  ${error instanceof Error ? error.message : String(error)}`).join("");
  const lead = bodyError.length ? "The body failed, and so did disposal:" : "Disposal failed:";
  throw new AggregateError(all, lead + lines, { cause: all[0] });
}

/** An owner, the place where its code runs, and what to do once it is disposed. */
export interface Closable {
  readonly owner: Owner;
  readonly place: Place;
  closed(): void;
}

/** Disposes an owner once. Its disposers run in its place and may still inject. */
export function close(closable: Closable, sync: boolean): Outcome {
  const { owner } = closable;
  if (owner.closing) return owner.closing === true ? [] : owner.closing.then(() => []);
  if (closeIfEmpty(closable)) return [];
  owner.closing = true;
  world.cameLate ??= cameLate;
  const finish = (errors: unknown[]): unknown[] => (markClosed(closable), errors);
  const disposeOwned = (): Outcome => {
    const errors = within(closable.place, () => disposeAll(owner.owned, sync));
    return errors instanceof Promise ? errors.then(finish) : finish(errors);
  };
  const ending = owner.requests && [...owner.requests].map((end) => end()).filter(isPromise);
  const errors = ending?.length ? Promise.all(ending).then(disposeOwned) : disposeOwned();
  if (errors instanceof Promise) owner.closing = errors;
  return errors;
}

function markClosed(closable: Closable): void {
  closable.owner.disposed = true;
  closable.closed();
}

/** Most scopes have nothing to dispose. This closes such an owner, and tells whether it did. */
function closeIfEmpty(closable: Closable): boolean {
  const { owner } = closable;
  if (owner.closing || owner.owned.length || owner.requests) return false;
  owner.closing = true;
  world.cameLate ??= cameLate;
  markClosed(closable);
  return true;
}

/** Runs `body` in a place, and disposes the owner when it returns or its promise settles. */
export function runAndClose<R>(closable: Closable, body: () => R): R {
  let result: R;
  try {
    result = within(closable.place, body);
  } catch (error) {
    closeNow(closable, error);
    throw error;
  }
  if (isPromise(result)) return closeAfter(closable, result) as R;
  if (!closeIfEmpty(closable)) closeNow(closable);
  return result;
}

/** It makes as few promises as it can: under AsyncLocalStorage, Node 20 and 22 run a hook for each. */
function closeAfter(closable: Closable, result: PromiseLike<unknown>): Promise<unknown> {
  const finish = async (value: unknown): Promise<unknown> => (throwTogether(await close(closable, false)), value);
  return Promise.resolve(result).then(
    (value) => (closeIfEmpty(closable) ? value : finish(value)),
    async (error: unknown) => throwTogether(await close(closable, false), error),
  );
}

function closeNow(closable: Closable, ...bodyError: [unknown] | []): void {
  const errors = close(closable, true);
  if (!(errors instanceof Promise)) return throwTogether(errors, ...bodyError);
  void errors.then(report);
  const error = new InjectionError(
    "async",
    "A disposer is async but the body is not. Make the body an async function.",
  );
  if (!bodyError.length) throw error;
  throwTogether([error], ...bodyError);
}

/** The public face of a scope or a container. `placeOf` gives the place for each `run`. */
export function toContext(kind: string, closable: Closable, placeOf: () => Place): Context {
  const dispose = async (): Promise<void> => throwTogether(await close(closable, false));
  return {
    run(body) {
      if (closable.owner.closing) throw new InjectionError("disposed", `This ${kind} is disposed. Create a new one.`);
      return within(placeOf(), body);
    },
    dispose,
    // The fallback is the symbol that transpilers use where the engine has none.
    [Symbol.asyncDispose ?? Symbol.for("Symbol.asyncDispose")]: dispose,
  } as Context;
}
