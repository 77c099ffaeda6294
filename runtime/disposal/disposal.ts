// Ending a scope or a container.
import { InjectionError } from "../core/errors";
import { points } from "../core/extension-points";
import type { Container, Entry, Owner, ResolutionContext } from "../core/format-1";
import { isThenable } from "./safe-reads";
import { currentContext, withContext, globalState } from "../core/global-state";
import { runDisposer } from "./disposers";
import { builtTooLateError } from "./errors";
import { sortDependenciesFirst } from "./order";

type Owned = Owner["owned"];

/** What the disposers threw, or a promise of it if one of them is async. */
export type Outcome = unknown[] | Promise<unknown[]>;

/** Disposes instances, dependents first, and gives what the disposers threw. It stays synchronous while they are. */
export function disposeAll(owned: Owned, container: Container, sync: boolean, errors: unknown[] = []): Outcome {
  const { scope } = currentContext();
  let left = -1;
  const failed = (error: unknown): void => {
    errors.push(error);
    // The caller will see it, so the scope's remaining resources must not commit.
    if (scope?.owned === owned) scope.failure ??= { error };
  };
  const drain = (): Outcome => {
    while (owned.length) {
      // What a disposer has built may be needed by the next as well.
      if (owned.length !== left) sortDependenciesFirst(owned, container);
      const { entry, value } = owned.pop()!;
      left = owned.length;
      try {
        const stop = points.time?.("disposed", entry);
        const result = runDisposer(entry, value, sync);
        if (isThenable(result)) {
          return Promise.resolve(result).then(stop, failed).then(drain);
        }
        stop?.();
      } catch (error) {
        failed(error);
      }
    }
    return errors;
  };
  return drain();
}

/** For a disposal that no caller waits for. */
export function report(errors: unknown[]): void {
  for (const error of errors) console.error("typewire: a disposer failed:", error);
}

/** The failure of a scope whose container is disposed under its body. */
export class Interruption {
  readonly error = new InjectionError("disposed", "The container was disposed while the scope was open.");
}

/** Disposes an instance whose owner was disposed before it was finished, and gives the error for its request. */
export function cameLate(entry: Entry, value: unknown): InjectionError {
  void Promise.resolve(disposeAll([{ entry, value }], entry.container, false)).then(report);
  return builtTooLateError(entry);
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

/** An owner, the context in which its code runs, and what to do once it is disposed. */
export interface Closable {
  readonly owner: Owner;
  readonly context: ResolutionContext;
  /** Most scopes have nothing to dispose. This closes such a one, and tells whether it did. */
  closeIfEmpty?(): boolean;
  closed(): void;
}

/** Ends a scope that its container is serving. An inner scope is deeper than the one around it. */
export type ScopeEnd = (() => unknown) & { depth?: number };

/** Ends a container's open scopes, inner ones first. Gives a promise if it must wait. */
function endScopes(ends: ScopeEnd[], errors: unknown[]): Promise<unknown> | undefined {
  if (!ends.length) return undefined;
  const deepest = ends.reduce((most, { depth = 0 }) => Math.max(most, depth), 0);
  const outcomes = ends.filter(({ depth = 0 }) => depth === deepest).map((end) => end());
  const next = (lists: unknown[]): Promise<unknown> | undefined => {
    for (const list of lists) if (Array.isArray(list)) errors.push(...list);
    return endScopes(
      ends.filter(({ depth = 0 }) => depth < deepest),
      errors,
    );
  };
  return outcomes.some(isThenable) ? Promise.all(outcomes).then(next) : next(outcomes);
}

/** Disposes an owner once. Its disposers run in its context and may still inject. */
export function close(closable: Closable, sync: boolean): Outcome {
  const { owner, context } = closable;
  if (owner.closing) return owner.closing === true ? [] : owner.closing.then(() => []);
  if (closable.closeIfEmpty?.()) return [];
  owner.closing = true;
  globalState.cameLate ??= cameLate;
  const errors: unknown[] = [];
  const finish = (): unknown[] => {
    owner.disposed = true;
    closable.closed();
    return errors;
  };
  const disposeOwned = (): Outcome => {
    const outcome = withContext(context, () => disposeAll(owner.owned, context.container, sync, errors));
    return outcome instanceof Promise ? outcome.then(finish) : finish();
  };
  const outcome = (owner.requests && endScopes([...owner.requests], errors)?.then(disposeOwned)) ?? disposeOwned();
  if (outcome instanceof Promise) owner.closing = outcome;
  return outcome;
}
