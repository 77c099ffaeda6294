import type { Context } from "../api/types";
import type { Scope } from "../core/model";
import { here } from "../core/world";
import { runAndClose, toContext } from "./disposal";
import type { Closable } from "./disposal";
import { scopedInstance } from "./scope-cells";
import { keepStorage } from "./storage";

function openScope(): Closable {
  keepStorage();
  const { container, scope: parent, chain, task } = here();
  const scope: Scope = {
    parent,
    container,
    cells: undefined,
    values: undefined,
    owned: [],
    disposed: false,
    closing: undefined,
    instance: scopedInstance,
  };
  // A socket or a timer that the scope's code opened can keep the scope alive; it must not keep the instances.
  return {
    owner: scope,
    place: { container, scope, chain, task },
    closed: () => (scope.cells = scope.values = undefined),
  };
}

/**
 * Opens a scope that the caller disposes. Inside another scope it has its own instances and sees the outer values.
 *
 * @example
 * await using scope = createScope();
 * await scope.run(() => inject<Checkout>().run());
 */
export function createScope(): Context {
  const scope = openScope();
  return toContext("scope", scope, () => scope.place);
}

/**
 * Runs `body` in a new scope, and disposes the scope when `body` returns or its promise settles.
 *
 * @example
 * await withScope(async () => inject<Checkout>().run());
 */
export function withScope<R>(body: () => R): R {
  return runAndClose(openScope(), body);
}
