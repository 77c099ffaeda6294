import type { Context } from "../api/types";
import { currentContext } from "../core/global-state";
import { runAndClose, runIn, toContext } from "../disposal/run-and-close";
import { enableScopes, OpenScope } from "./open-scope";

/**
 * Opens a scope that the caller disposes. Inside another scope it has its own instances and sees the outer values.
 *
 * @example
 * await using scope = createScope();
 * await scope.run(() => inject<Checkout>().run());
 */
export function createScope(): Context {
  enableScopes();
  const scope = new OpenScope(currentContext(), false);
  return toContext("scope", scope, () => scope);
}

/**
 * Runs `body` in a new scope, and disposes the scope when `body` returns or its promise settles. With `join`, it runs
 * in the current scope if one is open, and leaves that open.
 *
 * @example
 * await withScope(async () => inject<Checkout>().run());
 */
export function withScope<R>(body: () => R, options?: { join?: boolean }): R {
  enableScopes();
  const context = currentContext();
  if (options?.join && context.scope && !context.scope.disposed) return runIn(context, body);
  return runAndClose(new OpenScope(context, true), body);
}
