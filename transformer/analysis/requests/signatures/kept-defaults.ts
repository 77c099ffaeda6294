// The parameters that are not wired, since their author has said what happens without an argument.
import type ts from "typescript";
import type { FileContext } from "../../context";
import { bodyId, wiredParameters } from "../../flow/position";

const REQUESTS = /^(inject(Multiple)?(Async)?|construct|invoke|listInjectables)$/;

/** Whether an expression is a call of `inject` or `injectMultiple`, which makes its own request. */
export function isInjectCall({ syntax, program }: FileContext, expression: ts.Expression | undefined): boolean {
  const call = expression && syntax.unwrap(expression);
  const marker = syntax.is(call, "CallExpression") ? program.markers.at(call.expression) : undefined;
  return marker?.name === "inject" || marker?.name === "injectMultiple";
}

/** The functions and getters behind a name. A class has none: its requests are those of its instances. */
function codeOf({ syntax, compiler }: FileContext, name: ts.Node): ts.Node[] {
  const isCode = (node: ts.Node | undefined): boolean =>
    syntax.isFunction(node) && !node.getSourceFile().isDeclarationFile;
  const symbol = compiler.symbolAt(name);
  return (symbol ? compiler.declarationsOf(symbol) : []).flatMap((node): ts.Node[] => {
    if (isCode(node)) return [node];
    if (node.getSourceFile().isDeclarationFile || syntax.is(node, "Parameter")) return [];
    const signatures = compiler.signatures(compiler.typeOfSymbol(symbol!), "call");
    if (!signatures.length) return [];
    const { initializer, expression } = node as Partial<ts.VariableDeclaration & ts.ExportAssignment>;
    // A value may be a function, another name for one, or a call that wraps one, as `memoize(logger)` does.
    return [
      initializer ?? expression ?? [],
      signatures.flatMap(({ declaration }) => declaration ?? []).filter(isCode),
    ].flat();
  });
}

/** The names in a node, not in its children, that may run code. */
function namesRunBy({ syntax }: FileContext, node: ts.Node): ts.Node[] {
  if (syntax.is(node, "PropertyAccessExpression")) return [node];
  const parts = syntax.is(node, "CallExpression")
    ? [node.expression, ...node.arguments]
    : syntax.is(node, "TaggedTemplateExpression")
      ? [(node as ts.TaggedTemplateExpression).tag]
      : [];
  return parts.map((part) => syntax.unwrap(part)).filter((part) => syntax.is(part, "Identifier"));
}

/** Whether a request is written anywhere in a default value, or in a function that it calls, however indirectly. */
export function makesRequest(context: FileContext, value: ts.Expression | undefined): boolean {
  const { syntax, compiler, program } = context;
  const code = new Set<ts.Node>(value && [value]);
  let found = false;
  for (const root of code) {
    context.bodiesRead.add(compiler.pathOf(root.getSourceFile()));
    const names = root !== value && syntax.is(root, "Identifier") ? [root as ts.Node] : [];
    syntax.walk(root, (node) => {
      if (syntax.is(node, "CallExpression")) found ||= REQUESTS.test(program.markers.at(node.expression)?.name ?? "");
      names.push(...namesRunBy(context, node));
      return !found;
    });
    if (found) break;
    for (const name of names) for (const called of codeOf(context, name)) code.add(called);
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
