// When a request, a declaration or a load runs: with its module, with the construction of a class, or with a call.
import type ts from "typescript";
import type { Syntax } from "../../compiler/syntax";
import { RUNS_CALLBACK } from "../../model/calls/platform";
import type { InjectableFact, RequestFact } from "../../model/facts";
import type { FileContext } from "../context";
import type { Body, Use } from "./walk";

/** Names a class or a function in facts. A constructor goes by its class, and a component's script by its file. */
export function bodyId({ syntax, ids }: FileContext, node: ts.Node): string {
  const owner = syntax.is(node, "Constructor") ? node.parent : node;
  const id = syntax.isClass(owner) ? ids.names.ofDeclaration(owner) : undefined;
  const position = syntax.is(owner, "SourceFile") ? owner.end : owner.getStart();
  return id ?? `${ids.names.modules.idOf(owner.getSourceFile())}@${position}`;
}

/** Names a class or a function in messages. */
export function displayName(syntax: Syntax, node: ts.Node): string | undefined {
  if (syntax.is(node, "SourceFile")) return "the component";
  if (syntax.is(node, "Constructor")) return syntax.givenName(node.parent);
  let holder = node.parent;
  // `const report = autowired(() => ...)` is called `report`.
  if (syntax.is(holder, "CallExpression") && syntax.is(holder.parent, "VariableDeclaration")) holder = holder.parent;
  const name = syntax.givenName(node) ?? (syntax.is(holder, "VariableDeclaration") ? syntax.nameOf(holder) : undefined);
  const owner = syntax.isClass(node.parent) ? syntax.givenName(node.parent) : undefined;
  return owner && name ? `${owner}.${name}` : name;
}

/** A function's parameters without `this`. */
export function wiredParameters(syntax: Syntax, node: ts.SignatureDeclaration): ts.ParameterDeclaration[] {
  return node.parameters.filter((parameter) => syntax.nameOf(parameter) !== "this");
}

export function parameterIndex(syntax: Syntax, parameter: ts.ParameterDeclaration): number {
  return wiredParameters(syntax, parameter.parent).indexOf(parameter);
}

/** Whether each run of the function, or of the module, gets to a node and is exposed to what that throws. */
function alwaysRuns({ guard, place }: Use): boolean {
  return guard === "none" && !place.caught && !place.suspended;
}

export type Position = Pick<RequestFact, "asker" | "body" | "always" | "parameter">;

export function positionOf(context: FileContext, node: ts.Node): Position {
  const { syntax } = context;
  const use = context.walk.uses.get(node)!;
  const { body, parameter } = use.place;
  if (!body.place) return { always: alwaysRuns(use) };
  let asker: string | undefined;
  for (let outer: Body = body; outer.place && asker === undefined; outer = outer.place.body)
    asker = displayName(syntax, outer.node);
  return {
    body: bodyId(context, body.node),
    asker: asker ?? "a function",
    always: alwaysRuns(use),
    parameter: parameter && parameterIndex(syntax, parameter),
  };
}

/** Whether a function of the project calls one of its parameters, or has a method of the platform call it. */
function callsParameter(syntax: Syntax, { parameters, body }: ts.FunctionLikeDeclaration, index: number): boolean {
  const name = parameters[index] && syntax.nameOf(parameters[index]);
  const isParameter = (node: ts.Node): boolean => syntax.is(node, "Identifier") && node.text === name;
  const iterates = (call: ts.Node): boolean =>
    syntax.is(call, "CallExpression") && RUNS_CALLBACK.has(syntax.nameOf(call.expression) ?? "");
  let calls = false;
  syntax.walk(body!, (node) => {
    if (syntax.is(node, "CallExpression"))
      calls ||= isParameter(node.expression) || (iterates(node) && node.arguments.some(isParameter));
    return !syntax.isFunction(node) || iterates(node.parent);
  });
  return calls;
}

/** The call that runs a function to its end where it is written: `names.forEach(f)`, `Array.from(names, f)` or `f()`. */
function immediateCall(context: FileContext, node: ts.Node): ts.CallExpression | undefined {
  const { syntax, compiler } = context;
  if (!syntax.is(node, "ArrowFunction", "FunctionExpression")) return undefined;
  if (node.asteriskToken || syntax.hasModifier(node, "AsyncKeyword")) return undefined;
  const written = syntax.outermost(node);
  const call = written.parent;
  if (!syntax.is(call, "CallExpression")) return undefined;
  const callee = syntax.unwrap(call.expression);
  if (!syntax.is(callee, "PropertyAccessExpression")) return callee === node ? call : undefined;
  const symbol = compiler.symbolAt(callee);
  const own = symbol && compiler.declarationsOf(symbol).find((item) => syntax.isFunction(item) && item.body);
  if (syntax.isFunction(own)) {
    context.bodiesRead.add(compiler.pathOf(own.getSourceFile()));
    return callsParameter(syntax, own, call.arguments.indexOf(written as ts.Expression)) ? call : undefined;
  }
  return RUNS_CALLBACK.has(callee.name.text) || syntax.pathOf(callee) === "Array.from" ? call : undefined;
}

/** Where a declaration stands, and the slot by which it replaces itself when its module is evaluated again. */
export function placeDeclaration(
  context: FileContext,
  node: ts.Node,
): { placement: InjectableFact["placement"]; slot?: number } {
  const { syntax, walk } = context;
  let use = walk.uses.get(node)!;
  let always = alwaysRuns(use);
  let repeats = Boolean(use.place.loop);
  while (!syntax.is(use.place.body.node, "SourceFile")) {
    const callback = use.place.body.node;
    const call = immediateCall(context, callback);
    if (!call) return { placement: "function" };
    use = walk.uses.get(call)!;
    repeats ||= Boolean(use.place.loop) || syntax.unwrap(call.expression) !== callback;
    always &&= alwaysRuns(use) && !repeats;
  }
  return { placement: always ? "module" : "branch", slot: repeats ? -1 : context.slots++ };
}
