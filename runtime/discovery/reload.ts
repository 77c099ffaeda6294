import { extend } from "../core/join";
import type { Container, Entry } from "../core/format-1";
import { add, ownValue } from "../core/registry";
import { currentContext, invalidate, globalState } from "../core/global-state";

/** The injectables that wait for a load. Every copy of the runtime shares it, so its shape is part of format 1. */
interface Held {
  /** The entries, under the keys that they had. Each still names the container that it was taken from. */
  readonly shelf: Container;
  /** For a module of a load, the other modules that come with it. */
  readonly brings: Map<string, readonly string[]>;
  /** The modules that must not wait. */
  readonly released: Set<string>;
}

export const holding = globalState as { held?: Held };

/** Moves a top-level declaration that names no namespace to the one that its module was loaded with. */
function applyDefaultNamespace(entry: Entry): void {
  const { declaration, options, container } = entry;
  const namespace = container.loaded.get(declaration.file);
  if (namespace === undefined || options.namespace !== undefined || declaration.slot === undefined) return;
  // In place: a singleton that is built already stays the one instance.
  Object.assign(entry, { options: { ...options, namespace } });
  invalidate(container);
}

/** Puts an entry that has waited for its load back. A singleton that it has built stays the one instance. */
function restoreHeld(container: Container, key: unknown): void {
  const shelf = holding.held?.shelf;
  const entry = shelf?.entries.get(key);
  if (entry?.container !== container) return;
  shelf!.entries.delete(key);
  if (!container.entries.has(key)) container.entries.set(key, entry);
  container.index = shelf!.index = undefined;
  invalidate(container);
}

export function reload(container: Container, module: string): void {
  for (const other of holding.held?.brings.get(module) ?? []) fill(container, other);
  fill(container, module);
}

function fill(container: Container, module: string): void {
  for (const [key, registration] of globalState.modules.get(module) ?? []) {
    restoreHeld(container, key);
    const present = container.entries.get(key);
    if (present) {
      applyDefaultNamespace(present);
    } else {
      const entry = add(container, registration, key);
      if (container === globalState.root) ownValue(entry);
    }
  }
}

/**
 * Makes each later load fill in the declarations that its container lacks, and apply its default namespace. There is
 * nothing of that to do until a program makes a container, removes injectables or names a namespace.
 */
export function enableReload(): void {
  extend("register", "discovery", applyDefaultNamespace);
  globalState.reload ??= reload;
}

/** Turns default namespaces on. The compiler passes the options of a load through it. */
export function namespaced<Options>(options: Options): Options {
  enableReload();
  return options;
}

/**
 * Drops the declarations that an earlier evaluation of `module` made and this one, which has `slots` of them, does not
 * replace. Hosts with hot reload call it at the top of each module.
 */
export function forget(module: string, slots: number): void {
  const { container } = currentContext();
  const declared = globalState.modules.get(module);
  for (const [key, { declaration }] of declared ?? []) {
    if (declaration.slot! >= 0 && declaration.slot! < slots) continue;
    declared!.delete(key);
    container.entries.delete(key);
    container.index = undefined;
    invalidate(container);
  }
}
