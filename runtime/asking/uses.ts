// Records who uses whom, for the order of disposal. Only a lazy request or a Provider makes that differ from the order
// of construction, so recording starts with the first of them.
import type { Entry } from "../core/model";
import { world } from "../core/world";

export function noteUses(asker: Entry | undefined, found: readonly Entry[]): void {
  for (const entry of found) {
    // An ancestor's entry must not keep a child container alive.
    if (asker?.container === entry.container) (asker.uses ??= new Set()).add(entry);
  }
}

export function recordUses(): void {
  world.used ??= (found) => noteUses(world.stack.at(-1), found);
}
