// Records who uses whom, for the order of disposal. Only a lazy request or a Provider makes that differ from the order
// of construction, so recording starts with the first of them.
import { RESOLVER } from "../core/format-1";
import type { Entry } from "../core/format-1";
import { watch, world } from "../core/world";

/** False for a ready value, which uses nothing, and for a resolver's answer, which is a new entry each time. */
function canLead({ create, declaration }: Entry): boolean {
  return create !== undefined && declaration.file !== RESOLVER;
}

export function noteUse(asker: Entry | undefined, entry: Entry): void {
  // An ancestor's entry must not keep a child container alive.
  if (asker?.container === entry.container && canLead(entry)) (asker.uses ??= new Set()).add(entry);
}

export function recordUses(): void {
  watch("uses", (entry) => noteUse(world.stack.at(-1), entry));
}
