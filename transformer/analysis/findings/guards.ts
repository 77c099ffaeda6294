// Why code does not always run: a guard clause before it is less of a doubt than a condition around it.
import type ts from "typescript";
import type { Syntax } from "../../compiler/syntax";
import type { RequestHint } from "../../model/facts/hints";

/** How a statement may leave the code that follows it. */
function exitOf(syntax: Syntax, statement: ts.Node): RequestHint["after"] {
  let exit: RequestHint["after"];
  syntax.walk(statement, (node) => {
    if (syntax.is(node, "ThrowStatement")) exit ??= "throw";
    if (syntax.is(node, "ReturnStatement")) exit = "return";
    return exit !== "return" && !syntax.isFunction(node) && !syntax.isClass(node);
  });
  return exit;
}

function branches(syntax: Syntax, child: ts.Node, parent: ts.Node): boolean {
  if (syntax.is(parent, "IfStatement", "SwitchStatement")) return child !== parent.expression;
  if (syntax.is(parent, "ConditionalExpression")) return child !== parent.condition;
  if (syntax.is(parent, "BinaryExpression")) {
    return child === parent.right && /^(&&|\|\||\?\?)/.test(parent.operatorToken.getText());
  }
  if (syntax.is(parent, "CallExpression", "ElementAccessExpression") && child !== parent.expression) {
    return parent.questionDotToken !== undefined || parent.expression.getText().includes("?.");
  }
  return (
    syntax.is(parent, "ForStatement", "ForInStatement", "ForOfStatement", "WhileStatement", "DoStatement") ||
    syntax.is(parent, "CatchClause", "BindingElement", "LabeledStatement")
  );
}

/** `exits` remembers, for each block, where its first `return` ends. */
export function guardsOf(
  syntax: Syntax,
  node: ts.Node,
  exits: Map<ts.Node, number>,
): Pick<RequestHint, "after" | "caught"> {
  let after: RequestHint["after"] = "throw";
  for (let child = node; child.parent && !syntax.isFunction(child) && !syntax.isClass(child); child = child.parent) {
    const { parent } = child;
    const { tryBlock, catchClause } = parent as ts.TryStatement;
    if (child === tryBlock && catchClause) return { caught: true };
    if (branches(syntax, child, parent)) after = undefined;
    if (!after || !syntax.isBlock(parent)) continue;
    if (!exits.has(parent)) {
      exits.set(parent, parent.statements.find((statement) => exitOf(syntax, statement) === "return")?.end ?? Infinity);
    }
    if (exits.get(parent)! <= child.pos) after = "return";
  }
  return after ? { after } : {};
}
