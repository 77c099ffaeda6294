// The parameters that are not wired, since their author has said what happens without an argument.
import type ts from "typescript";
import type { FileContext } from "../../context";
import { bodyId, wiredParameters } from "../../modules/when-it-runs";

const REQUESTS = /^(inject(Multiple)?(Async)?|construct|invoke|listInjectables)$/;

/** Whether an expression is a call of `inject` or `injectMultiple`, which makes its own request. */
export function isInjectCall({ syntax, program }: FileContext, expression: ts.Expression | undefined): boolean {
  const call = expression && syntax.unwrap(expression);
  const marker = syntax.is(call, "CallExpression") ? program.markers.at(call.expression) : undefined;
  return marker?.name === "inject" || marker?.name === "injectMultiple";
}

/** The code behind a name that is called. A class's is left out: its requests are those of its instances. */
function codeOf(context: FileContext, callee: ts.Expression): ts.Node[] {
  const { syntax, compiler } = context;
  const name = syntax.unwrap(callee);
  const symbol = syntax.is(name, "Identifier", "PropertyAccessExpression") ? compiler.symbolAt(name) : undefined;
  return (symbol ? compiler.declarationsOf(symbol) : []).flatMap((node): ts.Node[] => {
    if (node.getSourceFile().isDeclarationFile) return [];
    if (syntax.isFunction(node)) return [node];
    const { initializer, expression } = node as Partial<ts.VariableDeclaration & ts.ExportAssignment>;
    const value = initializer ?? expression;
    if (value && syntax.isFunction(syntax.unwrap(value))) return [value];
    // Another name for a function, as in `export const logs = { named }`.
    return compiler.signatures(compiler.typeOfSymbol(symbol!), "call").flatMap(({ declaration }) => {
      const isCode = syntax.isFunction(declaration) && !declaration.getSourceFile().isDeclarationFile;
      return isCode ? declaration : [];
    });
  });
}

/** Whether a request is written anywhere in a default value, or in a function that it calls, however indirectly. */
export function makesRequest(context: FileContext, value: ts.Expression | undefined): boolean {
  const { syntax, compiler, program } = context;
  const code = new Set<ts.Node>(value && [value]);
  let found = false;
  for (const root of code) {
    context.bodiesRead.add(compiler.pathOf(root.getSourceFile()));
    syntax.walk(root, (node) => {
      if (found || !syntax.is(node, "CallExpression")) return !found;
      found = REQUESTS.test(program.markers.at(node.expression)?.name ?? "");
      if (!found) for (const called of codeOf(context, node.expression)) code.add(called);
      return !found;
    });
    if (found) break;
  }
  return found;
}

/** A declaration file shows no default values, but the package's manifest has the requests that they make. */
function asksInPackage(context: FileContext, parameter: ts.ParameterDeclaration): boolean {
  const { syntax, compiler, ids } = context;
  const { parent } = parameter;
  if (!syntax.is(parent, "Constructor")) return false;
  const basis = ids.names.modules.basisOf(compiler.pathOf(parent.getSourceFile()));
  if (typeof basis === "string" || basis.state !== "read") return false;
  const body = bodyId(context, parent);
  const index = wiredParameters(syntax, parent).indexOf(parameter);
  return basis.manifest.modules.some(({ requests }) =>
    requests?.some((request) => request.body === body && request.parameter === index),
  );
}

/** It belongs to `Set`, `Map`, `Error` or another class of the language or the browser. */
export function isPlatforms({ compiler }: FileContext, node: ts.Node | undefined): boolean {
  return node !== undefined && compiler.isDefaultLibrary(node.getSourceFile());
}

/** For a parameter that may be left out. */
export function keepsDefault(context: FileContext, parameter: ts.ParameterDeclaration): boolean {
  if (!parameter.getSourceFile().isDeclarationFile) return makesRequest(context, parameter.initializer);
  return isPlatforms(context, parameter) || asksInPackage(context, parameter);
}
