// A library may be installed beside an older runtime than the one that it was built with.
import { revision } from "../../runtime/core/format-1";
import type { Edit } from "../model/changes/edits";
import type { FileOutline } from "../model/changes/rewrites";
import { quote } from "./literals";

/** The calls of `typewire/v1` in the first release, which has no `revision`. */
const FIRST_RELEASE = new Set(
  `conditional construct declareClass declareFactory declareValue dynamic dynamicList either forget ifProvided invoke lazy
  list listInjectables load namespaced provider request resolveAsync scoped scopedValue wiring`.split(/\s+/),
);

function textOf(edit: Edit): string {
  return "code" in edit ? edit.code.filter((part) => typeof part === "string").join("\n") : "";
}

/** Has a library's file that makes a later call say so, right after it imports the runtime under the name `runtime`. */
export function withRevisionCheck(edits: Edit[], { module }: FileOutline, runtime: string | undefined): Edit[] {
  if (!runtime) return edits;
  const calls = edits.flatMap((edit) => [...textOf(edit).matchAll(/([\w$]+)\.(\w+)\(/g)]);
  if (calls.every(([, owner, name]) => owner !== runtime || FIRST_RELEASE.has(name))) return edits;

  const message = `${module} was built with a later typewire than the one that it has found. Update typewire.`;
  const check = `if (!(${runtime}.revision >= ${revision})) throw new Error(${quote(message)});\n`;
  // The header comes first, and its first line is the import.
  const [top, ...rest] = edits as [Extract<Edit, { kind: "before" | "after" }>, ...Edit[]];
  return [{ ...top, code: [textOf(top).replace("\n", () => `\n${check}`)] }, ...rest];
}
