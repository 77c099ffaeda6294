import type { Container, Entry } from "../core/model";
import { add, ownValue } from "../core/registry";
import { changed, here, world } from "../core/world";

/** Moves a top-level declaration that names no namespace to the one that its module was loaded with. */
function applyDefaultNamespace(entry: Entry): void {
  const { declaration, options, container } = entry;
  const namespace = container.loaded.get(declaration.file);
  if (namespace === undefined || options.namespace !== undefined || declaration.slot === undefined) return;
  // In place: a singleton that is built already stays the one instance.
  Object.assign(entry, { options: { ...options, namespace } });
  changed(container);
}

function reload(container: Container, module: string): void {
  for (const [key, registration] of world.modules.get(module) ?? []) {
    const present = container.entries.get(key);
    if (present) {
      applyDefaultNamespace(present);
    } else {
      const entry = add(container, registration, key);
      if (container === world.root) ownValue(entry);
    }
  }
}

/**
 * Makes each later load fill in the declarations that its container lacks, and apply its default namespace. There is
 * nothing of that to do until a program makes a container, removes injectables or names a namespace.
 */
export function enableReload(): void {
  world.added ??= applyDefaultNamespace;
  world.reload ??= reload;
}

/** Turns default namespaces on. The compiler passes the options of a load through it. */
export function namespaced<Options>(options: Options): Options {
  enableReload();
  return options;
}

/** The run-time half of `loadInjectionContainer`. The compiler has imported `modules` already. */
export function load(modules: readonly string[], options?: { defaultNamespace?: string }): void {
  const { container } = here();
  // "" makes also a load that finds nothing count as a load, for the hints in not-found errors.
  for (const module of ["", ...modules]) {
    if (container.loaded.has(module)) continue;
    container.loaded.set(module, options?.defaultNamespace);
    world.reload?.(container, module);
  }
}

/**
 * Drops the declarations that an earlier evaluation of `module` made and this one, which has `slots` of them, does not
 * replace. Hosts with hot reload call it at the top of each module.
 */
export function forget(module: string, slots: number): void {
  const { container } = here();
  const declared = world.modules.get(module);
  for (const [key, { declaration }] of declared ?? []) {
    if (declaration.slot! >= 0 && declaration.slot! < slots) continue;
    declared!.delete(key);
    container.entries.delete(key);
    container.index = undefined;
    changed(container);
  }
}
