// A builder knows a file by its version. What typewire adds to the file becomes part of that.
import { createHash } from "node:crypto";
import type { Edit } from "../../model/changes/edits";

export const SUFFIX = "-typewire-";

const suffixes = new WeakMap<readonly Edit[], string>();

export function suffixOf(edits: readonly Edit[]): string {
  if (!edits.length) return "";
  if (!suffixes.has(edits)) {
    suffixes.set(edits, SUFFIX + createHash("sha256").update(JSON.stringify(edits)).digest("hex").slice(0, 16));
  }
  return suffixes.get(edits)!;
}
