// A binding whose class is one of several that the source names: the branches of a condition, or the list of a loop.
// typewire must see each class that it registers, so such a binding is read once for each class.
import type TS from "typescript";
import type { Origins } from "../code/origins";
import type { References } from "../code/references";
import { isInlineFunction, unwrapped, wrapped } from "../code/syntax";
import { ts } from "../project/compiler";

export interface Loop {
  /** The `for ... of` statement, or the call of `forEach`. */
  readonly node: TS.Node;
  readonly variable: TS.Node;
  readonly classes: readonly TS.Expression[];
}

export function branchesOf(expression: TS.Expression): TS.Expression[] {
  const node = unwrapped(expression);
  return ts.isConditionalExpression(node) ? [node.whenTrue, node.whenFalse].flatMap(branchesOf) : [expression];
}

/** The function or statement whose whole body is an expression. */
function ownerOfBody(expression: TS.Node): TS.Node {
  let body = ts.isExpressionStatement(expression.parent) ? expression.parent : expression;
  if (ts.isBlock(body.parent) && body.parent.statements.length === 1) body = body.parent;
  return body.parent;
}

/** The loop over a fixed list of classes whose body is nothing but the chain of calls that `call` starts. */
export function loopAround(references: References, origins: Origins, call: TS.CallExpression): Loop | undefined {
  let chain: TS.Node = call;
  while (ts.isPropertyAccessExpression(chain.parent) && ts.isCallExpression(chain.parent.parent))
    chain = chain.parent.parent;
  const owner = ownerOfBody(chain);
  let found: { node: TS.Node; variable: TS.Node; list: TS.Expression } | undefined;
  if (ts.isForOfStatement(owner) && ts.isVariableDeclarationList(owner.initializer)) {
    found = { node: owner, variable: owner.initializer.declarations[0], list: owner.expression };
  } else if (isInlineFunction(owner) && owner.parameters.length === 1 && ts.isCallExpression(owner.parent)) {
    const callee = owner.parent.expression;
    if (ts.isPropertyAccessExpression(callee) && callee.name.text === "forEach")
      found = { node: owner.parent, variable: owner.parameters[0], list: callee.expression };
  }
  const list = found && origins.constant(found.list);
  if (!found || !list || !ts.isArrayLiteralExpression(list) || !list.elements.length) return undefined;

  // A list that other code uses may have grown by then.
  const holder = wrapped(list).parent;
  const isFixed = !ts.isVariableDeclaration(holder) || references.usesOf(holder).length === 1;
  const isClass = (element: TS.Expression): boolean => ts.isClassDeclaration(origins.constant(element) ?? element);
  const namesClass = (use: TS.Node): boolean => {
    const { parent } = wrapped(use);
    if (ts.isPropertyAssignment(parent)) return parent.name.getText() === "useClass";
    return (
      ts.isCallExpression(parent) &&
      /\.?\b(bind|to|register|registerSingleton|registerType)$/.test(parent.expression.getText())
    );
  };
  const uses = references.usesOf(found.variable);
  const isUnrollable = isFixed && list.elements.every(isClass) && uses.length > 0 && uses.every(namesClass);
  return isUnrollable ? { node: found.node, variable: found.variable, classes: list.elements } : undefined;
}
