// The findings that need a file's syntax or types: some are reported here, the rest become hints for the graph.
import type { Hints } from "../../model/hints";
import type { FileContext } from "../context";
import type { Scan } from "../markers/scan";
import { isScript } from "./scripts";

/** Runs when all of the file's requests and injectables are known. */
export function findingsOf(context: FileContext, _found: Scan): Hints | undefined {
  return isScript(context) ? { script: true } : undefined;
}
