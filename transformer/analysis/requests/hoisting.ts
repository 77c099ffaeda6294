// In an import cycle, another module can call an exported function before any statement of its file has run.
import type ts from "typescript";
import type { FileContext } from "../context";

function mayExportFunction({ syntax }: FileContext, statement: ts.Node): boolean {
  if (syntax.is(statement, "ExportDeclaration")) return !statement.moduleSpecifier && !statement.isTypeOnly;
  return syntax.is(statement, "FunctionDeclaration") && syntax.hasModifier(statement, "ExportKeyword");
}

/** Whether `node` may run before the top of its file. An exported function may call any other that is hoisted. */
export function mayRunEarly(context: FileContext, node: ts.Node): boolean {
  const { syntax, file } = context;
  let statement = node;
  while (statement.parent && !syntax.is(statement.parent, "SourceFile")) statement = statement.parent;
  return (
    syntax.is(statement, "FunctionDeclaration") && file.statements.some((item) => mayExportFunction(context, item))
  );
}
