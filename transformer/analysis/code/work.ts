// Whether the top level of a file does the work of a program, or only declares and loads.
import type ts from "typescript";
import type { Syntax } from "../../compiler/syntax";
import type { FileContext } from "../context";
import type { DraftStep } from "./drafts";
import type { Walk } from "./walk";

/** A condition by which a file tells whether it is the one that was started. */
const IS_MAIN = /\brequire\.main\b|\bimport\.meta\b|\bprocess\.argv\b|\bmodule\.parent\b/;

function listens(syntax: Syntax, call: ts.Node): boolean {
  const { expression } = call as ts.CallExpression;
  return syntax.is(expression, "PropertyAccessExpression") && expression.name.text === "listen";
}

/** Whether a statement that loads or declares has another inside it that only asks, and keeps nothing. */
function asksWithin(syntax: Syntax, statement: ts.Statement, steps: readonly DraftStep[]): boolean {
  if (syntax.is(statement, "IfStatement") && IS_MAIN.test(statement.expression.getText())) return false;
  const innermost = (...kinds: string[]): ts.Node[] =>
    steps.flatMap(({ action, node }) => {
      if (!kinds.includes(action.kind)) return [];
      while (node !== statement && !syntax.is(node, "ExpressionStatement")) node = node.parent;
      return node;
    });
  const wiring = new Set([statement, ...innermost("declare", "load")]);
  return innermost("request").some((inner) => !wiring.has(inner));
}

/** Whether a statement calls something for more than a declaration, a load or the value of a variable. */
export function works({ syntax, file }: FileContext, ordered: readonly DraftStep[], { uses, top }: Walk): boolean {
  const calls = uses.filter(
    ({ node, frame }) => frame.draft === top.draft && syntax.is(node, "CallExpression", "NewExpression"),
  );
  const calling = new Set<ts.Node>();
  const listening = new Set<ts.Node>();
  for (const { node } of calls) {
    let statement = node;
    while (statement.parent !== file) statement = statement.parent;
    calling.add(statement);
    if (listens(syntax, node)) listening.add(statement);
  }
  const declares = ordered.findLast(({ action }) => action.kind === "declare")?.node.end ?? 0;
  let next = 0;
  return file.statements.some((statement) => {
    const own: DraftStep[] = [];
    while (next < ordered.length && ordered[next].node.end <= statement.end) own.push(ordered[next++]);
    const has = (...kinds: string[]): boolean => own.some(({ action }) => kinds.includes(action.kind));
    if (syntax.is(statement, "ClassDeclaration")) return false;
    if (has("declare", "load"))
      return syntax.is(statement, "IfStatement", "TryStatement") && asksWithin(syntax, statement, own);
    // A server that a later declaration may give is a part of a program.
    if (listening.has(statement) && declares < statement.pos) return true;
    if (syntax.is(statement, "VariableStatement", "ExportAssignment")) return has("request") && has("method");
    return calling.has(statement);
  });
}
