// A file that exports nothing and does some work is there to be run.
import type ts from "typescript";
import type { Syntax } from "../../compiler/syntax";
import type { FileContext } from "../context";

function exportsValue(syntax: Syntax, statement: ts.Statement): boolean {
  if (syntax.is(statement, "InterfaceDeclaration", "TypeAliasDeclaration")) return false;
  if (syntax.is(statement, "ExportDeclaration")) {
    const clause = statement.exportClause;
    return !statement.isTypeOnly && !(syntax.is(clause, "NamedExports") && !clause.elements.length);
  }
  if (syntax.is(statement, "ExpressionStatement") && syntax.is(statement.expression, "BinaryExpression")) {
    return /^(module\.)?exports\b/.test(syntax.pathOf(statement.expression.left) ?? "");
  }
  return syntax.is(statement, "ExportAssignment") || syntax.hasModifier(statement, "ExportKeyword");
}

function onlyDeclares({ syntax, declarations }: FileContext, statement: ts.Statement): boolean {
  if (syntax.is(statement, "ExpressionStatement"))
    return declarations.some(({ node }) => node === statement.expression);
  return (
    syntax.is(statement, "ImportDeclaration", "ImportEqualsDeclaration", "ExportDeclaration", "EnumDeclaration") ||
    syntax.is(statement, "InterfaceDeclaration", "TypeAliasDeclaration", "ClassDeclaration", "FunctionDeclaration")
  );
}

export function isScript(context: FileContext): boolean {
  const { statements } = context.file;
  // A component is its file's export, and a file that overrides is there for the tests.
  if (/\.(vue|svelte)(\.\w+)?$/.test(context.file.fileName) || context.supplies.some(({ kind }) => kind === "test"))
    return false;
  return (
    !statements.some((statement) => exportsValue(context.syntax, statement)) &&
    !statements.every((statement) => onlyDeclares(context, statement))
  );
}
