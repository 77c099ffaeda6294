import type { Entry } from "../core/model";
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

/**
 * The run-time half of `loadInjectionContainer`. The compiler has imported `modules` already, so what is left is to
 * apply the default namespace and to fill a container that lacks their declarations: a new one, or one that was reset.
 */
export function load(modules: readonly string[], options: { defaultNamespace?: string } = {}): void {
  const { container } = here();
  world.added ??= applyDefaultNamespace;
  for (const module of modules) {
    if (container.loaded.has(module)) continue;
    container.loaded.set(module, options.defaultNamespace);
    for (const [key, registration] of world.modules.get(module) ?? []) {
      const present = container.entries.get(key);
      if (!present) {
        const entry = add(container, registration, key);
        if (container === world.root) ownValue(entry);
      } else {
        applyDefaultNamespace(present);
      }
    }
  }
  // Also a load that finds nothing counts as a load, for the hints in not-found errors.
  container.loaded.set("", undefined);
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
