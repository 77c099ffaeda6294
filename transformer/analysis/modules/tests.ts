import type ts from "typescript";
import type { Syntax } from "../../compiler/syntax";
import { isTestPath, mayBeTestPath } from "../../model/source/paths";

const RUNNERS = /^(Deno\s*\.\s*test|describe|suite|test|it)\b/;

/** `describe("title", () => {})` or its like, through `.each(rows)` and `await` too. */
function declaresTest(syntax: Syntax, statement: ts.Statement): boolean {
  if (!syntax.is(statement, "ExpressionStatement")) return false;
  const written = statement.expression;
  const call = syntax.is(written, "AwaitExpression") ? (written as ts.AwaitExpression).expression : written;
  return (
    syntax.is(call, "CallExpression") &&
    RUNNERS.test(call.expression.getText()) &&
    call.arguments.some((item) => syntax.is(item, "ArrowFunction", "FunctionExpression", "ObjectLiteralExpression"))
  );
}

/** Whether a file is a test or a mock. `path` is relative to its package. */
export function isTest(syntax: Syntax, file: ts.SourceFile, path: string): boolean {
  return isTestPath(path) || (mayBeTestPath(path) && file.statements.some((item) => declaresTest(syntax, item)));
}
