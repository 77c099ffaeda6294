import type { Context } from "../api/types";
import type { Place, Scope } from "../core/format-1";
import { here, world } from "../core/world";
import { runAndClose, toContext } from "../disposal/disposal";
import type { Closable } from "../disposal/disposal";
import { buildScoped, cell, planScoped } from "./cells";
import { keepStorage } from "../core/storage";

/** A socket or a timer that the scope's code opened can keep the scope alive; it must not keep the instances. */
function release(this: Closable): void {
  const scope = this.owner as Scope;
  scope.cells = scope.moreCells = undefined;
  // What it supplied stays on record, so that a later request is `disposed` and does not get the container's match.
  scope.values = scope.values?.map((entry) => ({ ...entry, target: undefined, value: undefined }));
}

export function openScope({ container, scope: parent, chain, task }: Place): Closable {
  keepStorage();
  world.planScoped ??= planScoped;
  const scope: Scope = {
    parent,
    container,
    cells: undefined,
    moreCells: undefined,
    values: undefined,
    owned: [],
    disposed: false,
    closing: undefined,
    cell,
    build: buildScoped,
  };
  return { owner: scope, place: { container, scope, chain, task }, closed: release };
}

/**
 * Opens a scope that the caller disposes. Inside another scope it has its own instances and sees the outer values.
 *
 * @example
 * await using scope = createScope();
 * await scope.run(() => inject<Checkout>().run());
 */
export function createScope(): Context {
  const scope = openScope(here());
  return toContext("scope", scope, () => scope.place);
}

/**
 * Runs `body` in a new scope, and disposes the scope when `body` returns or its promise settles.
 *
 * @example
 * await withScope(async () => inject<Checkout>().run());
 */
export function withScope<R>(body: () => R): R {
  return runAndClose(openScope(here()), body);
}
