import { currentContext, globalState } from "../core/global-state";

/** The run-time half of `loadInjectionContainer`. The compiler has imported `modules` already. */
export function load(modules: readonly string[], options?: { defaultNamespace?: string }): void {
  const { container } = currentContext();
  // "" makes also a load that finds nothing count as a load, for the hints in not-found errors.
  for (const module of ["", ...modules]) {
    if (container.loaded.has(module)) continue;
    container.loaded.set(module, options?.defaultNamespace);
    globalState.reload?.(container, module);
  }
}
