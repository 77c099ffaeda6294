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

/** Whether a request is written anywhere in a default value. */
export function makesRequest({ syntax, program }: FileContext, value: ts.Expression | undefined): boolean {
  let found = false;
  if (!value) return false;
  syntax.walk(value, (node) => {
    if (syntax.is(node, "CallExpression")) found ||= REQUESTS.test(program.markers.at(node.expression)?.name ?? "");
    return !found;
  });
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
