// Where a function or a class is used as a value, so that code which does not name it may come to run it.
import type ts from "typescript";
import type { Syntax } from "../../compiler/syntax";
import type { NamePath } from "../../model/code";
import { pathOf } from "./names";

/** The methods by which a collection or an emitter keeps what it is given. */
const KEEPS = /^(push|unshift|set|add|assign|on|once|addListener|prependListener)$/;

/** The call that is given a value, and whose result is dropped or only has more methods called on it. */
function finalCall(syntax: Syntax, value: ts.Node): ts.CallExpression | undefined {
  let call: ts.CallExpression | undefined;
  for (let node = value; ; node = node.parent) {
    const { parent } = node;
    if (syntax.is(parent, "ExpressionStatement")) return call;
    if (syntax.is(parent, "CallExpression")) {
      if (parent.expression !== node) call = parent;
    } else if (
      !syntax.is(parent, "ArrayLiteralExpression", "ObjectLiteralExpression", "PropertyAssignment") &&
      !syntax.is(parent, "ShorthandPropertyAssignment", "PropertyAccessExpression", "AwaitExpression") &&
      !syntax.isWrapper(parent)
    ) {
      return undefined;
    }
  }
}

/** What is called to take a value for good, as `router.get` takes a handler. */
export function takerOf(syntax: Syntax, value: ts.Node): ts.Expression | undefined {
  const call = finalCall(syntax, value);
  const callee = call && syntax.unwrap(call.expression);
  return syntax.is(callee, "PropertyAccessExpression") && KEEPS.test(callee.name.text) ? undefined : callee;
}

/** Whether an expression's value goes on to where no name of it is left. */
export function isKept(syntax: Syntax, expression: ts.Node): boolean {
  let node = expression;
  while (syntax.isWrapper(node.parent)) node = node.parent;
  const { parent } = node;
  if (syntax.is(parent, "CallExpression", "NewExpression")) return parent.expression !== node;
  if (syntax.is(parent, "VariableDeclaration")) return !syntax.is(parent.name, "Identifier");
  if (syntax.is(parent, "BinaryExpression")) return !syntax.is(parent.operatorToken, "InstanceOfKeyword");
  return !syntax.is(parent, "ExportAssignment", "ExportSpecifier", "ExpressionWithTypeArguments", "Decorator");
}

/** Whether an expression may give a function that is written elsewhere. */
export function mayBeFunction(syntax: Syntax, node: ts.Node): boolean {
  return (
    syntax.is(node, "Identifier", "PropertyAccessExpression", "ElementAccessExpression", "CallExpression") ||
    syntax.is(node, "ConditionalExpression", "AwaitExpression") ||
    (syntax.is(node, "BinaryExpression") && syntax.is(node.operatorToken, "BarBarToken", "QuestionQuestionToken"))
  );
}

/** Whether each call of a parameter's function shows what the parameter is. That of a callback does not. */
export function isGivenByName(syntax: Syntax, parameter: ts.Node): boolean {
  const { name, initializer, parent } = parameter as ts.ParameterDeclaration;
  if (!syntax.is(name, "Identifier") || initializer) return false;
  if (!syntax.is(parent, "ArrowFunction", "FunctionExpression") || !isKept(syntax, parent)) return true;
  // The functions that settle a promise are not the project's.
  return syntax.is(parent.parent, "NewExpression") && pathOf(syntax, parent.parent.expression)?.[0] === "Promise";
}

/** Whether the language runs a member with no call that names it, as it does a setter or an iterator. */
export function runsUnnamed(syntax: Syntax, member: ts.Node): boolean {
  const { name } = member as ts.MethodDeclaration;
  if (syntax.is(member, "SetAccessor") || syntax.is(name, "ComputedPropertyName")) return true;
  return /^(toString|toJSON|valueOf|then)$/.test(syntax.nameOf(member) ?? "");
}

/** The `a.b` of `@a.b` or `@a.b()`. */
export function decoratorPath(syntax: Syntax, { expression }: ts.Decorator): NamePath | undefined {
  return pathOf(syntax, syntax.is(expression, "CallExpression") ? expression.expression : expression);
}

/** The name of the property to which a node gives a value that may be a function written elsewhere. */
export function slotOf(syntax: Syntax, node: ts.Node): string | undefined {
  if (syntax.is(node, "PropertyAssignment", "PropertyDeclaration"))
    return node.initializer && mayBeFunction(syntax, syntax.unwrap(node.initializer)) ? syntax.nameOf(node) : undefined;
  if (syntax.is(node, "BinaryExpression"))
    return syntax.is(node.left, "PropertyAccessExpression") ? node.left.name.text : undefined;
  return syntax.nameOf(node);
}
