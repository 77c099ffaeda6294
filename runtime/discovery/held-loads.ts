// The files of a load that may not run are imported all the same. Their injectables wait here until it does.
import { extend } from "../core/join";
import type { Container, Entry, ResolutionContext, Site } from "../core/format-1";
import { lookUp } from "../core/registry";
import { invalidate, currentContext, newContainer, globalState } from "../core/global-state";
import { enableReload, holding, reload } from "./reload";

const warned = /* @__PURE__ */ new WeakSet<Entry["declaration"]>();

/** Answers a request that would fail with the injectables of a load that has not run, and warns of that once. */
function answerFromHeld(site: Site, _context: ResolutionContext, found: Entry[]): Entry[] {
  if (found.length || site.exact || site.tentative || site.options.optional) return found;
  const waiting = lookUp(holding.held!.shelf, site);
  site.volatile ||= waiting.length > 0;
  for (const { declaration } of waiting) {
    if (warned.has(declaration)) continue;
    warned.add(declaration);
    console.warn(
      `typewire: ${declaration.name} (${declaration.file}) is asked for, but the loadInjectionContainer() that finds it has not run here. Call it before the request.`,
    );
  }
  return waiting;
}

function moveToHeld(container: Container, shelf: Container, module: string): void {
  for (const key of globalState.modules.get(module)?.keys() ?? []) {
    const entry = container.entries.get(key);
    if (entry && container.entries.delete(key)) shelf.entries.set(key, entry);
  }
}

function held(): NonNullable<typeof holding.held> {
  return (holding.held ??= { shelf: newContainer(), brings: new Map(), released: new Set() });
}

/**
 * Takes the injectables of a load's `modules` out of the container until the load runs. `imported` are the modules that
 * only those import: they go and come with them.
 */
export function hold(modules: readonly string[], imported: readonly string[] = []): void {
  const { container } = currentContext();
  const { shelf, brings, released } = held();
  enableReload();
  // After resolvers.
  extend("answer", "held loads", answerFromHeld, 2);
  for (const module of imported.length ? modules : []) brings.set(module, imported);
  if (modules.some((module) => container.loaded.has(module))) for (const module of imported) released.add(module);
  for (const module of [...imported, ...modules]) {
    if (!container.loaded.has(module) && !released.has(module)) moveToHeld(container, shelf, module);
  }
  container.index = shelf.index = undefined;
  invalidate(container);
}

/** Registers modules that a load holds, in a program that also imports them for itself. */
export function release(modules: readonly string[]): void {
  const { shelf, released } = held();
  for (const module of modules) {
    released.add(module);
    const keys = [...(globalState.modules.get(module)?.keys() ?? [])];
    if (keys.some((key) => shelf.entries.has(key))) reload(currentContext().container, module);
  }
}
