import type ts from "typescript";
import type { Syntax } from "../../compiler/syntax";
import { isTestPath, mayBeTestPath } from "../../model/source/paths";

const RUNNERS = /^(Deno\.test|describe|suite|test|it)(\.|$)/;

/** The name at the start of `it.each(rows)(...)`. */
function calleeName(syntax: Syntax, call: ts.Expression): string {
  let node = call;
  while (syntax.is(node, "CallExpression", "TaggedTemplateExpression"))
    node = syntax.is(node, "CallExpression") ? node.expression : (node as ts.TaggedTemplateExpression).tag;
  return syntax.pathOf(node) ?? "";
}

/** `describe("title", () => {})` or its like, through `.each(rows)` and `await` too. */
function declaresTest(syntax: Syntax, statement: ts.Statement): boolean {
  if (!syntax.is(statement, "ExpressionStatement")) return false;
  const written = statement.expression;
  const call = syntax.is(written, "AwaitExpression") ? (written as ts.AwaitExpression).expression : written;
  return (
    syntax.is(call, "CallExpression") &&
    RUNNERS.test(calleeName(syntax, call)) &&
    call.arguments.some((item) => syntax.is(item, "ArrowFunction", "FunctionExpression", "ObjectLiteralExpression"))
  );
}

/** Whether a file is a test or a mock. `path` is relative to its package. */
export function isTest(syntax: Syntax, file: ts.SourceFile, path: string): boolean {
  return isTestPath(path) || (mayBeTestPath(path) && file.statements.some((item) => declaresTest(syntax, item)));
}
