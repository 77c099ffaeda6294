// Questions about syntax that need no checker.
import type TS from "typescript";
import { ts } from "../project/compiler";

/** Visits a node and all below it, parents first. */
export function walk(node: TS.Node, visit: (node: TS.Node) => void): void {
  const pending = [node];
  for (let next = pending.pop(); next; next = pending.pop()) {
    visit(next);
    const children: TS.Node[] = [];
    ts.forEachChild(next, (child) => void children.push(child));
    while (children.length) pending.push(children.pop()!);
  }
}

export function descendants<T extends TS.Node>(node: TS.Node, is: (node: TS.Node) => node is T): T[] {
  const found: T[] = [];
  walk(node, (child) => void (is(child) && found.push(child)));
  return found;
}

export function contains(outer: TS.Node, inner: TS.Node): boolean {
  return Boolean(ts.findAncestor(inner, (node) => node === outer));
}

/** Whether a node is a pair of parentheses or a type assertion, which leave the value as it is. */
function isWrapper(node: TS.Node): node is TS.ParenthesizedExpression {
  return (
    ts.isParenthesizedExpression(node) ||
    ts.isAsExpression(node) ||
    ts.isTypeAssertionExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isSatisfiesExpression(node)
  );
}

export function unwrapped(node: TS.Expression): TS.Expression {
  return isWrapper(node) ? unwrapped(node.expression) : node;
}

/** An expression with the parentheses and type assertions around it. */
export function wrapped(node: TS.Node): TS.Node {
  return isWrapper(node.parent) && node.parent.expression === node ? wrapped(node.parent) : node;
}

/** The whole of the reference that a name ends: `a.b` for `b`. */
export function referenceOf(name: TS.Node): TS.Node {
  const { parent } = name;
  const ends =
    (ts.isPropertyAccessExpression(parent) && parent.name === name) ||
    (ts.isQualifiedName(parent) && parent.right === name);
  return ends ? parent : name;
}

export function isFunction(node: TS.Node): node is TS.FunctionLikeDeclaration {
  return ts.isFunctionLike(node) && Boolean((node as TS.FunctionLikeDeclaration).body);
}

export function isInlineFunction(node: TS.Node): node is TS.ArrowFunction | TS.FunctionExpression {
  return ts.isArrowFunction(node) || ts.isFunctionExpression(node);
}

export function hasModifier(node: TS.Node, flag: TS.ModifierFlags): boolean {
  return Boolean(ts.getCombinedModifierFlags(node as TS.Declaration) & flag);
}

export function decoratorsOf(node: TS.Node): readonly TS.Decorator[] {
  return (ts.canHaveDecorators(node) && ts.getDecorators(node)) || [];
}

/** The function or instance field whose evaluation runs a node. There is none at the top level of a module. */
export function runnerOf(node: TS.Node): TS.FunctionLikeDeclaration | TS.PropertyDeclaration | undefined {
  const isField = (other: TS.Node): boolean =>
    ts.isPropertyDeclaration(other) && !hasModifier(other, ts.ModifierFlags.Static);
  return ts.findAncestor(node.parent, (other) => isFunction(other) || isField(other)) as TS.PropertyDeclaration;
}

/** The expressions that a function returns. */
export function returnedBy(fn: TS.FunctionLikeDeclaration): TS.Expression[] {
  if (!fn.body) return [];
  if (!ts.isBlock(fn.body)) return [fn.body];
  const own = descendants(fn.body, ts.isReturnStatement).filter((statement) => runnerOf(statement) === fn);
  return own.flatMap((statement) => statement.expression ?? []);
}

/** Whether the program does nothing with the result of an expression, but perhaps to await it or return it from an arrow. */
export function isDiscarded(node: TS.Node): boolean {
  const { parent } = wrapped(node);
  if (ts.isAwaitExpression(parent)) return isDiscarded(parent);
  if (ts.isArrowFunction(parent)) return !parent.type || parent.type.kind === ts.SyntaxKind.VoidKeyword;
  const chooses = ts.isConditionalExpression(parent) && parent.condition !== wrapped(node);
  const follows =
    ts.isBinaryExpression(parent) &&
    parent.right === wrapped(node) &&
    parent.operatorToken.kind !== ts.SyntaxKind.EqualsToken;
  if (chooses || follows) return isDiscarded(parent);
  return ts.isExpressionStatement(parent) || ts.isVoidExpression(parent);
}

export function isAssigned(reference: TS.Node): boolean {
  const { parent } = wrapped(reference);
  if (!ts.isBinaryExpression(parent) || parent.left !== wrapped(reference)) return false;
  const { kind } = parent.operatorToken;
  return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
}

export function isImportOrExport(node: TS.Node): boolean {
  const is = (other: TS.Node): boolean =>
    ts.isImportDeclaration(other) || ts.isImportEqualsDeclaration(other) || ts.isExportDeclaration(other);
  return Boolean(ts.findAncestor(node, is)) || ts.isExportAssignment(node.parent);
}

/** The specifier of `require("...")` or `import("...")`. */
export function loadedSpecifier(node: TS.Node): TS.StringLiteralLike | undefined {
  if (!ts.isCallExpression(node)) return undefined;
  const { expression, arguments: args } = node;
  const loads =
    expression.kind === ts.SyntaxKind.ImportKeyword || (ts.isIdentifier(expression) && expression.text === "require");
  return loads && args[0] && ts.isStringLiteralLike(args[0]) ? args[0] : undefined;
}

export function constructorOf(declaration: TS.ClassLikeDeclaration): TS.ConstructorDeclaration | undefined {
  return declaration.members.filter(ts.isConstructorDeclaration).find((member) => member.body);
}

/** The statement that declares a variable, if it declares no other. */
export function soleStatementOf(variable: TS.VariableDeclaration): TS.VariableStatement | undefined {
  const list = variable.parent;
  const isSole = ts.isVariableDeclarationList(list) && list.declarations.length === 1;
  return isSole && ts.isVariableStatement(list.parent) ? list.parent : undefined;
}
