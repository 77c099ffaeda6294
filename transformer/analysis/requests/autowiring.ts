// The three spellings of `@autowired`. Each gives the marked parameters a request as their default value, so the
// language itself decides when a lookup happens, and the function keeps its `this`, name and hoisting.
import type ts from "typescript";
import type { FunctionNode } from "../../compiler/syntax";
import { aliasDeclaration, referencedSymbol } from "../../ids/aliases";
import type { Spelled } from "../../ids/type-ids";
import { codes } from "../../model/problems";
import { rewrite } from "./inject";
import { spanOf } from "../context";
import type { FileContext } from "../context";
import { markOf } from "./type-marks";
import { refuse } from "./parameters";
import { isInjectCall } from "./signatures/kept-defaults";
import { bodyId, displayName, positionOf, wiredParameters } from "../flow/position";
import { mayRunEarly } from "./hoisting";
import { genericAround, opened } from "./open-requests";
import { isRefusal } from "./refusal";
import { wanted } from "./from-type";

const MARK_FIX = "Write the type of a parameter as Autowired<T> or Named<T>.";

function spelledOf({ compiler }: FileContext, parameter: ts.ParameterDeclaration): Spelled {
  const { type } = parameter;
  return type
    ? { type: compiler.typeOfNode(type), written: [type] }
    : { type: compiler.typeAt(parameter), written: [] };
}

/** A `Given` parameter is the caller's to fill, as an unmarked one is. */
function isAutowired(context: FileContext, spelled: Spelled): boolean {
  const mark = markOf(context, spelled);
  return mark !== undefined && mark.options !== "given";
}

function wireParameter(context: FileContext, parameter: ts.ParameterDeclaration, spelled: Spelled): void {
  if (parameter.dotDotDotToken) {
    return context.report(
      codes.markedRest,
      parameter,
      "A rest parameter cannot be autowired.",
      "Take a plain parameter of type Autowired<T[]>.",
    );
  }
  if (parameter.initializer) {
    if (isInjectCall(context, parameter.initializer)) return;
    const fix = "Remove it, or write `= inject()`. For a value to fall back on, register a `fallback` injectable.";
    return context.report(
      codes.markedDefault,
      parameter.initializer,
      "An autowired parameter cannot have a default value.",
      fix,
    );
  }
  const around = genericAround(context, parameter);
  const request = wanted(context, spelled, { options: {}, name: context.syntax.nameOf(parameter), over: around?.over });
  if (isRefusal(request)) return refuse(context, parameter, request);
  const shape = opened(request.shape, around);
  context.addRequest(parameter, {
    shape,
    at: context.locate(parameter),
    async: false,
    ...positionOf(context, parameter),
  });
  const question = parameter.questionToken && spanOf(parameter.questionToken);
  const bare = context.file.text[parameter.parent.parameters.pos - 1] !== "(" || parameter.pos === parameter.parent.pos;
  const early = mayRunEarly(context, parameter);
  context.rewrites.push({ kind: "autowire", parameter: spanOf(parameter), shape, question, bare, early });
}

/** A function with default values may not say "use strict". In a module it need not. */
function dropUseStrict(context: FileContext, { body }: FunctionNode): void {
  const { syntax } = context;
  for (const statement of syntax.is(body, "Block") ? body.statements : []) {
    if (!syntax.is(statement, "ExpressionStatement") || !syntax.is(statement.expression, "StringLiteral")) break;
    if (statement.expression.text === "use strict")
      context.rewrites.push({ kind: "remove", what: "statement", at: spanOf(statement) });
  }
}

/** `label` is where an error about the whole function goes. */
export function autowire(context: FileContext, node: FunctionNode, label: ts.Node): void {
  if (context.autowired.has(node)) return;
  context.autowired.add(node);
  let last: ts.ParameterDeclaration | undefined;
  let broken = false;
  for (const parameter of wiredParameters(context.syntax, node)) {
    const spelled = spelledOf(context, parameter);
    const view = context.compiler.view(spelled.type);
    const element = parameter.dotDotDotToken && view.kind === "named" ? view.arguments[0] : undefined;
    broken ||= view.kind === "intrinsic" && view.name === "error";
    if (isAutowired(context, spelled) || (element && isAutowired(context, { type: element, written: [] }))) {
      last = parameter;
      wireParameter(context, parameter, spelled);
    } else if (last && !broken) {
      const fault = `Parameter ${parameter.name.getText()} comes after the autowired parameter ${last.name.getText()}.`;
      context.report(
        codes.unmarkedAfterMarked,
        parameter,
        fault,
        "Put the autowired parameters last, so that callers can leave them out.",
      );
    }
  }
  if (last) dropUseStrict(context, node);
  else if (!broken) nothingMarked(context, displayName(context.syntax, node), label);
}

function nothingMarked(context: FileContext, name: string | undefined, label: ts.Node): void {
  context.report(
    codes.nothingMarked,
    label,
    `${name ?? "This function"} is autowired, but none of its parameters is marked.`,
    MARK_FIX,
  );
}

/** Wires the function, or the constructor of the class, that `node` is. False if it is neither. */
function autowireNode(context: FileContext, node: ts.Node, label: ts.Node): boolean {
  const { syntax } = context;
  if (syntax.isClass(node)) {
    const constructor = node.members.find((member) => syntax.is(member, "Constructor") && member.body);
    if (syntax.is(constructor, "Constructor")) autowire(context, constructor, label);
    else nothingMarked(context, syntax.givenName(node), label);
    return true;
  }
  if (syntax.isFunction(node) && node.body) {
    autowire(context, node, label);
    return true;
  }
  const fault = "autowired changes a function where it is written, and no function body is written here.";
  context.report(
    codes.noBody,
    label,
    fault,
    "Write the function in place, or put /** @autowired */ on its declaration.",
  );
  return false;
}

export function analyseAutowiredDecorator(context: FileContext, decorator: ts.Decorator): boolean {
  const { syntax } = context;
  const node: ts.Node = decorator.parent;
  if (syntax.is(node, "FunctionDeclaration", "VariableStatement", "MissingDeclaration")) {
    if (syntax.isFunction(node)) context.autowired.add(node);
    context.report(
      codes.decoratedFunction,
      decorator,
      "TypeScript allows no decorator on a function.",
      "Write /** @autowired */ function f(db: Autowired<Db>) {}",
      "or const f = autowired((db: Autowired<Db>) => {}).",
    );
    return false;
  }
  context.autowirers.push(decorator);
  const value = syntax.is(node, "PropertyDeclaration") && node.initializer;
  return autowireNode(context, value ? syntax.unwrap(value) : node, decorator);
}

export function analyseAutowiredCall(context: FileContext, call: ts.CallExpression): void {
  const [target] = call.arguments;
  if (target && autowireNode(context, context.syntax.unwrap(target), call.expression)) {
    context.autowirers.push(call);
    rewrite(context, call, { kind: "unwrap", call: context.callSpan(call), argument: spanOf(target) });
  }
}

/** Records the marked parameters of a function that is not autowired. `plain` holds the type names known to be no mark. */
export function noteUnwired(context: FileContext, node: FunctionNode, plain: Set<string>): void {
  const { syntax, compiler } = context;
  if (context.autowired.has(node)) return;
  for (const parameter of node.parameters) {
    const { type } = parameter;
    if (!syntax.is(type, "TypeReference", "ImportType")) continue;
    // Only an alias can be a mark, and asking that once per name spares the checker nearly every parameter.
    const name =
      syntax.is(type, "TypeReference") && syntax.is(type.typeName, "Identifier") ? type.typeName.text : undefined;
    if (name && plain.has(name)) continue;
    if (!aliasDeclaration(compiler, referencedSymbol(compiler, type))) {
      if (name) plain.add(name);
    } else if (isAutowired(context, spelledOf(context, parameter)) && !isInjectCall(context, parameter.initializer)) {
      context.unwired.push({
        owner: bodyId(context, node),
        name: parameter.name.getText(),
        at: context.locate(parameter),
      });
    }
  }
}
