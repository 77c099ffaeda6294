import type ts from "typescript";
import type { Problem } from "../../model/problems";
import type { FileContext } from "../context";

/** Reports what may go wrong: a warning, and an error under `"strict"`. `lines` are the fault, then its fix. */
export function warn(context: FileContext, code: Problem["code"], node: ts.Node, ...lines: string[]): void {
  const message = lines.join("\n  ");
  context.problems.push({ code, severity: "warning", strict: true, message, at: context.locate(node) });
}
