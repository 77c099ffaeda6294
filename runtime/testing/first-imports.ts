// A module is evaluated only once. If that happens inside `isolate`, what it declares must outlast the isolate, or no
// later test that imports the module would have it.
import type { Container, Entry, Registration } from "../core/format-1";
import { globalState } from "../core/global-state";
import { extend } from "../core/join";
import { add, newEntry } from "../core/registry";
import { holding } from "../discovery/reload";

/** Every copy of the runtime shares this, so its shape is part of format 1. */
interface Isolates {
  /** The containers of the isolates that have not ended. */
  readonly open: Set<Container>;
  /** The modules that are yet to be shared, each with the isolate in which it was first evaluated. */
  readonly unshared: Map<string, Container>;
}

function sharedIsolates(): Isolates {
  return ((globalState as { isolates?: Isolates }).isolates ??= { open: new Set(), unshared: new Map() });
}

const { open, unshared } = /* @__PURE__ */ sharedIsolates();

/** The container that an isolate copies, through any isolates around it. */
function originalOf(container: Container): Container {
  return container.original ? originalOf(container.original) : container;
}

function noteFirstImport({ container, declaration: { file, slot } }: Entry): void {
  if (slot === undefined || !open.has(container) || globalState.modules.has(file)) return;
  // By then the whole import has been evaluated, with its loads, and whoever awaits it has not gone on.
  if (!unshared.size) void Promise.resolve().then(shareFirstImports);
  unshared.set(file, container);
}

/** An import is no change that a frozen container could have refused, since it ran in the isolate. */
function addEvenIfFrozen(container: Container, registration: Registration, key: unknown): void {
  const { refuse } = container;
  container.refuse = undefined;
  try {
    add(container, registration, key);
  } finally {
    container.refuse = refuse;
  }
}

/** Leaves the original and its other isolates as they would be had the module been imported before them. */
function share(module: string, isolate: Container): void {
  const original = originalOf(isolate);
  const others = [original, ...open].filter((other) => other !== isolate && originalOf(other) === original);
  const held = holding.held?.shelf;
  for (const other of others) {
    if (isolate.loaded.has(module)) other.loaded.set(module, isolate.loaded.get(module));
  }
  for (const [key, registration] of globalState.modules.get(module) ?? []) {
    if (held?.entries.has(key)) {
      held.entries.set(key, newEntry(registration, original));
      held.index = undefined;
    } else {
      for (const other of others) if (!other.entries.has(key)) addEvenIfFrozen(other, registration, key);
    }
    // A ready value now lives as long as the original, so that is what disposes it.
    const at = isolate.owned.findIndex(({ entry }) => !entry.create && entry.declaration === registration.declaration);
    if (at < 0) continue;
    const [{ value }] = isolate.owned.splice(at, 1);
    original.owned.push({ entry: original.entries.get(key) ?? newEntry(registration, original), value });
  }
}

/** Hands on what has been imported inside isolates so far. */
export function shareFirstImports(): void {
  const modules = [...unshared];
  unshared.clear();
  for (const [module, isolate] of modules) share(module, isolate);
}

/** Watches for the modules that are first evaluated in an isolate's container, until the result is called. */
export function watchFirstImports(isolate: Container): () => void {
  extend("register", "first imports", noteFirstImport);
  open.add(isolate);
  return () => {
    shareFirstImports();
    open.delete(isolate);
  };
}
