// What the evaluator needs to know of a function's or a variable's code. Nothing here asks the checker.
import type ts from "typescript";
import type { FunctionNode, Syntax } from "../../compiler/syntax";

/** The expressions that a function returns. */
export function returnedBy(syntax: Syntax, { body }: FunctionNode): ts.Expression[] {
  if (!syntax.is(body, "Block")) return [body as ts.Expression];
  const returned: ts.Expression[] = [];
  syntax.walk(body, (node) => {
    const expression = syntax.is(node, "ReturnStatement") && (node as ts.ReturnStatement).expression;
    if (expression) returned.push(expression);
    return !expression && !syntax.isFunction(node) && !syntax.isClass(node);
  });
  return returned;
}

/** The function, or else the file, that holds a node. */
export function scopeOf(syntax: Syntax, node: ts.Node): ts.Node {
  let scope = node.parent;
  while (!syntax.isFunction(scope) && !syntax.is(scope, "SourceFile")) scope = scope.parent;
  return scope;
}

/** Whether `node` is `outer` or lies in it. */
export function isWithin(node: ts.Node | undefined, outer: ts.Node): boolean {
  return node !== undefined && (node === outer || isWithin(node.parent, outer));
}

/** The function whose `this` a node sees. An arrow function that initialises a field counts as a method. */
export function ownerOfThis(syntax: Syntax, node: ts.Node): ts.Node {
  const scope = scopeOf(syntax, node);
  const inherits = syntax.is(scope, "ArrowFunction") && !syntax.is(scope.parent, "PropertyDeclaration");
  return inherits ? ownerOfThis(syntax, scope) : scope;
}

/** The parameters that a call fills. */
export function parametersOf(syntax: Syntax, { parameters }: FunctionNode): ts.ParameterDeclaration[] {
  return parameters.filter((parameter) => syntax.nameOf(parameter) !== "this");
}

/** The identifiers in `scope` that are spelled `name`. Only their symbols tell which are uses of one variable. */
export function identifiersNamed(syntax: Syntax, scope: ts.Node, name: string): ts.Identifier[] {
  const found: ts.Identifier[] = [];
  syntax.walk(scope, (node) => void (syntax.is(node, "Identifier") && node.text === name && found.push(node)));
  return found;
}

/** The outermost of the parentheses and type assertions around an expression, or else the expression. */
export function withWrappers(syntax: Syntax, node: ts.Node): ts.Node {
  return syntax.isWrapper(node.parent) ? withWrappers(syntax, node.parent) : node;
}

/** The value that is assigned to `target`, if it is the left side of an assignment. */
export function assignedTo(syntax: Syntax, target: ts.Node): ts.Expression | undefined {
  const left = withWrappers(syntax, target);
  const { parent } = left;
  if (!syntax.is(parent, "BinaryExpression") || parent.left !== left) return undefined;
  const assigns =
    syntax.is(parent.operatorToken, "EqualsToken", "QuestionQuestionEqualsToken") ||
    syntax.is(parent.operatorToken, "BarBarEqualsToken", "AmpersandAmpersandEqualsToken");
  return assigns ? parent.right : undefined;
}

/** What is written to a variable: `source`, or what `steps` lead to from there. A step is a name, or `null` for any element. */
export interface Write {
  readonly source: ts.Expression;
  readonly steps: readonly (string | null)[];
}

/** The write that `target` receives, from an assignment, a destructuring assignment or a `for...of`. */
export function writeTo(syntax: Syntax, target: ts.Node): Write | undefined {
  const source = assignedTo(syntax, target);
  if (source) return { source, steps: [] };
  const { parent } = target;
  if (syntax.is(parent, "ForOfStatement")) {
    const { initializer, expression } = parent as ts.ForOfStatement;
    return initializer === target ? { source: expression, steps: [null] } : undefined;
  }
  const isValue =
    syntax.is(parent, "ShorthandPropertyAssignment") ||
    (syntax.is(parent, "PropertyAssignment") && parent.initializer === target);
  if (!isValue && !syntax.is(parent, "ArrayLiteralExpression")) return undefined;
  const whole = writeTo(syntax, isValue ? parent.parent : parent);
  return whole && { source: whole.source, steps: [...whole.steps, (isValue && syntax.nameOf(parent)) || null] };
}

/** The receiver of the method that a function is passed to, as `items` in `items.forEach((item) => ...)`. */
export function receiverFor(syntax: Syntax, callback: ts.Node): ts.Expression | undefined {
  const { parent } = withWrappers(syntax, callback);
  const callee = syntax.is(parent, "CallExpression") ? syntax.unwrap(parent.expression) : undefined;
  return syntax.is(callee, "PropertyAccessExpression") ? callee.expression : undefined;
}

/** The assignments that a function makes on every path through its body. */
export function unconditionalStores(syntax: Syntax, { body }: FunctionNode): ts.BinaryExpression[] {
  const stores: ts.BinaryExpression[] = [];
  for (const statement of syntax.is(body, "Block") ? body.statements : []) {
    let mayLeave = false;
    syntax.walk(statement, (node) => {
      mayLeave ||= syntax.is(node, "ReturnStatement");
      return !mayLeave && !syntax.isFunction(node);
    });
    if (mayLeave) break;
    const expression = syntax.is(statement, "ExpressionStatement") ? syntax.unwrap(statement.expression) : undefined;
    if (!syntax.is(expression, "BinaryExpression") || !syntax.is(expression.operatorToken, "EqualsToken")) continue;
    stores.push(expression);
  }
  return stores;
}

/** Whether a function has a statement that is there for its effect. */
export function hasEffects(syntax: Syntax, { body }: FunctionNode): boolean {
  let found = false;
  syntax.walk(body!, (node) => !(found ||= syntax.is(node, "ExpressionStatement")));
  return found;
}

/** The expressions that an object literal, an array literal or a `new` puts into its value. */
export function partsOf(syntax: Syntax, node: ts.Expression): readonly ts.Expression[] {
  if (syntax.is(node, "NewExpression")) return node.arguments ?? [];
  if (syntax.is(node, "ArrayLiteralExpression")) return node.elements;
  if (!syntax.is(node, "ObjectLiteralExpression")) return [];
  return node.properties.flatMap((property) => {
    if (syntax.is(property, "PropertyAssignment")) return property.initializer;
    if (syntax.is(property, "ShorthandPropertyAssignment")) return property.name;
    return syntax.is(property, "SpreadAssignment") ? (property as ts.SpreadAssignment).expression : [];
  });
}
