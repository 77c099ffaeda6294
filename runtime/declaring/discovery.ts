import { add, ownValue } from "../core/registry";
import { changed, here, world } from "../core/world";

/**
 * The run-time half of `loadInjectionContainer`. The compiler has imported `modules` already, so what is left is to
 * apply the default namespace and to fill a container that lacks their declarations: a new one, or one that was reset.
 */
export function load(modules: readonly string[], options: { defaultNamespace?: string } = {}): void {
  const { container } = here();
  const { defaultNamespace } = options;
  for (const module of modules) {
    if (container.loaded.has(module)) continue;
    container.loaded.set(module, defaultNamespace);
    for (const [key, registration] of world.modules.get(module) ?? []) {
      const present = container.entries.get(key);
      if (!present) {
        const entry = add(container, registration, key);
        if (container === world.root) ownValue(entry);
      } else if (defaultNamespace !== undefined && present.options.namespace === undefined) {
        // Moved, not registered anew: a singleton that is built already stays the one instance.
        Object.assign(present, { options: { ...present.options, namespace: defaultNamespace } });
        changed(container);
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
