import type ts from "typescript";
import { codes } from "../model/problems";
import type { FileContext } from "./context";

/** `loadConfig<T>()`: passes the schema of `T` to the runtime. */
export function analyseConfig(context: FileContext, call: ts.CallExpression): void {
  context.report(codes.configType, call, "No schema can be derived from a type yet.");
}
