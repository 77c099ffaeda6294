import type { Injectable, InjectOptions } from "../api/types";
import { instance } from "../core/build";
import type { Entry } from "../core/format-1";
import { innermost, lookUp } from "../core/registry";
import { currentContext } from "../core/global-state";
import { ordered } from "./list";

/** A registered symbol, so that another copy of the runtime can read it too. */
const ENTRY = /* @__PURE__ */ Symbol.for("typewire.entry");

export function toInjectable(entry: Entry): Injectable<unknown> {
  const { name } = innermost(entry).declaration;
  const injectable: Injectable<unknown> = {
    name,
    options: entry.options,
    get() {
      if (entry.container.disposed) entry.container.refuse!("ask for", name);
      return instance(entry, currentContext());
    },
  };
  return Object.defineProperty(injectable, ENTRY, { value: entry });
}

/** The entry behind an `Injectable`, unless the user wrote the object. */
export function entryOf(injectable: Injectable<unknown>): Entry | undefined {
  return (injectable as { [ENTRY]?: Entry })[ENTRY];
}

export function listInjectables(id: string | undefined, options: InjectOptions = {}): Injectable<unknown>[] {
  return ordered(lookUp(currentContext().container, { id, options, many: true })).map(toInjectable);
}
