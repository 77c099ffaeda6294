// A library may be installed beside an older runtime than the one that it was built with.
import type { FileOutline } from "../model/changes/rewrites";
import { quote } from "./literals";

/** The calls of `typewire/v1` in the first release, which has no `revision`. */
const FIRST_RELEASE = new Set(
  `conditional construct declareClass declareFactory declareValue dynamic dynamicList either forget ifProvided invoke lazy
  list listInjectables load namespaced provider request resolveAsync scoped scopedValue wiring`.split(/\s+/),
);

/** The calls that came with revision 3. Each other later call came with revision 2. */
const THIRD_REVISION = new Set(["byClass", "constructByClass"]);

/** The statement with which a library's file that makes later `calls` says so. `runtime` is its name for `typewire/v1`. */
export function revisionCheck({ module }: FileOutline, runtime: string, calls: Iterable<string>): string {
  const later = [...calls].filter((call) => !FIRST_RELEASE.has(call));
  if (!later.length) return "";
  const revision = later.some((call) => THIRD_REVISION.has(call)) ? 3 : 2;
  const message = `${module} was built with a later typewire than the one that it has found. Update typewire.`;
  return `if (!(${runtime}.revision >= ${revision})) throw new Error(${quote(message)});\n`;
}
