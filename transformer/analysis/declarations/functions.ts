// What analysis needs to know of a function that is passed to a marker.
import type ts from "typescript";
import type { Signature, Type } from "../../compiler/compiler";
import type { FunctionNode, Syntax } from "../../compiler/syntax";
import type { FileContext } from "../context";

/** The function with a body that an expression is or names, if the project holds it. */
export function functionBehind(context: FileContext, expression: ts.Expression, depth = 0): FunctionNode | undefined {
  const { syntax, compiler } = context;
  const node = syntax.unwrap(expression);
  if (syntax.isFunction(node)) return node;
  if (depth > 20) return undefined;
  if (syntax.is(node, "CallExpression")) {
    const wraps = node.arguments.length > 0 && context.program.markers.at(node.expression)?.name === "autowired";
    return wraps ? functionBehind(context, node.arguments[0], depth + 1) : undefined;
  }
  const symbol = syntax.is(node, "Identifier", "PropertyAccessExpression") ? compiler.symbolAt(node) : undefined;
  for (const declaration of symbol ? compiler.declarationsOf(symbol) : []) {
    if (syntax.isFunction(declaration) && declaration.body) return declaration;
    if (syntax.is(declaration, "VariableDeclaration") && syntax.isConst(declaration) && declaration.initializer) {
      return functionBehind(context, declaration.initializer, depth + 1);
    }
  }
  return undefined;
}

/** The type that `await` gives for a promise, or nothing if the type is none. */
function promised({ compiler, ids }: FileContext, type: Type): Type | undefined {
  const view = compiler.view(type);
  const name = view.kind === "named" && ids.names.ofSymbol(view.symbol);
  return view.kind === "named" && (name === "Promise" || name === "PromiseLike") ? view.arguments[0] : undefined;
}

/** What a factory provides, and whether that must be awaited. Other objects with a `then` method are plain values. */
export function resultOf(context: FileContext, signature: Signature): { type: Type; async: boolean } {
  const returns = signature.returns();
  const view = context.compiler.view(returns);
  const members = view.kind === "union" ? view.members : [returns];
  const [awaited] = members.flatMap((member) => promised(context, member) ?? []);
  if (!awaited) return { type: returns, async: false };
  const alike = members.every((member) => (promised(context, member) ?? member) === awaited);
  return { type: alike ? awaited : context.compiler.awaited(returns), async: true };
}

/**
 * Whether all that a function returns is a promise, though its signature says `any`. Its first parameter, if that is
 * untyped too, is an `instance`.
 */
export function hidesPromise(
  context: FileContext,
  signature: Signature,
  node: ts.Node | undefined,
  instance?: Type,
): boolean {
  const { syntax, compiler } = context;
  const view = compiler.view(signature.returns());
  if (view.kind !== "intrinsic" || view.name !== "any" || !syntax.isFunction(node) || !node.body) return false;
  context.bodiesRead.add(compiler.pathOf(node.getSourceFile()));
  const typeOf = (result: ts.Expression): Type | undefined => {
    const callee = syntax.is(result, "CallExpression") ? syntax.unwrap(result.expression) : undefined;
    const own =
      node.parameters.length > 0 &&
      syntax.is(callee, "PropertyAccessExpression") &&
      syntax.pathOf(callee.expression) === syntax.nameOf(node.parameters[0]);
    if (!own || !instance) return compiler.typeAt(result);
    const method = compiler.properties(instance).find(({ name }) => name === syntax.nameOf(callee));
    return method && compiler.signatures(method.type, "call")[0]?.returns();
  };
  const results = resultsOf(syntax, node).map((result) => result && typeOf(syntax.unwrap(result)));
  return (
    syntax.hasModifier(node, "AsyncKeyword") ||
    (results.length > 0 && results.every((type) => type && promised(context, type)))
  );
}

/** What each `return` of a function gives. */
export function resultsOf(syntax: Syntax, { body }: FunctionNode): (ts.Expression | undefined)[] {
  if (!syntax.is(body, "Block")) return [body];
  const results: (ts.Expression | undefined)[] = [];
  syntax.walk(body, (inner) => {
    if (syntax.is(inner, "ReturnStatement")) results.push((inner as ts.ReturnStatement).expression);
    return !syntax.isFunction(inner);
  });
  return results;
}
