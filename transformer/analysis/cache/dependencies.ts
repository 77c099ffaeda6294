// What the analysis of a file can depend on, beyond the file's own text.
import type ts from "typescript";
import type { Compiler } from "../../compiler/compiler";
import type { Syntax } from "../../compiler/syntax";

export interface Dependencies {
  /** The file that each import names, be it of types or of values. */
  readonly imports: readonly (string | undefined)[];
  /** It can change the meaning of files that do not import it. */
  readonly global: boolean;
}

function specifierIn(syntax: Syntax, node: ts.Node): ts.Node | undefined {
  if (syntax.is(node, "ImportDeclaration", "ExportDeclaration")) return node.moduleSpecifier;
  if (syntax.is(node, "ImportEqualsDeclaration")) return specifierIn(syntax, node.moduleReference);
  if (syntax.is(node, "ExternalModuleReference")) return node.expression;
  if (syntax.is(node, "ImportType")) return syntax.is(node.argument, "LiteralType") ? node.argument.literal : undefined;
  return syntax.is(node, "CallExpression") && syntax.is(node.expression, "ImportKeyword")
    ? node.arguments[0]
    : undefined;
}

function reachesOut(syntax: Syntax, statement: ts.Node): boolean {
  if (!syntax.is(statement, "ModuleDeclaration")) return syntax.is(statement, "NamespaceExportDeclaration");
  return syntax.isString(statement.name) || statement.name.text === "global";
}

export function dependenciesOf(compiler: Compiler, file: ts.SourceFile): Dependencies {
  const { syntax } = compiler;
  const imports: (string | undefined)[] = [];
  const visit = (node: ts.Node): void => {
    const specifier = specifierIn(syntax, node);
    if (syntax.isString(specifier)) imports.push(compiler.importedFile(specifier));
  };
  const global = !compiler.isModule(file) || file.statements.some((statement) => reachesOut(syntax, statement));
  if (global || /\bimport\s*[(/]/.test(file.text)) syntax.walk(file, visit);
  else file.statements.forEach(visit);
  return { imports, global };
}
