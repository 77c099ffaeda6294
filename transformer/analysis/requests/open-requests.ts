// Requests that depend on the type parameters of the class or the factory whose construction makes them.
import type ts from "typescript";
import type { FunctionNode } from "../../compiler/syntax";
import type { Substitution } from "../../ids/keys";
import { isTemplate, templateOver } from "../../ids/templates";
import type { Shape } from "../../model/facts";
import { idsIn } from "../../model/facts/shape-walks";
import type { FileContext } from "../context";
import { functionBehind, resultOf } from "../declarations/functions";

export interface Surrounding {
  /** The template of the class, or of what the factory provides. */
  readonly owner: string;
  readonly over: Substitution;
}

function ofClass(context: FileContext, node: ts.Node): Surrounding | undefined {
  if (!context.syntax.isClass(node) || !node.typeParameters) return undefined;
  const type = context.compiler.typeAt(node);
  const view = context.compiler.view(type);
  if (view.kind !== "named" && view.kind !== "classObject") return undefined;
  const over = templateOver(context.compiler.typeParametersOf(view.symbol).map((parameter) => parameter.type));
  const key = context.ids.keyOf({ type: context.compiler.declaredType(view.symbol), written: [] }, over);
  return key.kind === "fault" ? undefined : { owner: key.id, over };
}

/** The marker that a function is passed to, in place or by its name in the same file. */
function registeredBy(context: FileContext, node: FunctionNode): string | undefined {
  const { syntax, program } = context;
  const name = syntax.givenName(node);
  let found: string | undefined;
  syntax.walk(context.file, (call) => {
    const target =
      syntax.is(call, "CallExpression") && call.arguments.length ? syntax.unwrap(call.arguments[0]) : undefined;
    const same =
      target === node ||
      (syntax.is(target, "Identifier") && target.text === name && functionBehind(context, target) === node);
    const marker = same ? program.markers.at((call as ts.CallExpression).expression)?.name : undefined;
    if (marker === "injectableFactory" || marker === "injectableResource") found = marker;
    return !found;
  });
  return found;
}

function ofFactory(context: FileContext, node: FunctionNode): Surrounding | undefined {
  const { compiler } = context;
  const marker = node.typeParameters && registeredBy(context, node);
  const signature = marker && compiler.signatures(compiler.typeAt(node), "call").at(-1);
  if (!signature) return undefined;
  const { type } = resultOf(context, signature);
  const view = compiler.view(type);
  const provided = marker === "injectableResource" && view.kind === "named" ? (view.arguments[0] ?? type) : type;
  const over = templateOver(signature.typeParameters());
  const key = context.ids.keyOf({ type: provided, written: node.type ? [node.type] : [] }, over);
  return key.kind === "fault" ? undefined : { owner: (key.kind === "optional" ? key.inner : key).id, over };
}

/** The generic class or factory that is being built when `node` runs. A method runs later, and has none. */
export function genericAround(context: FileContext, node: ts.Node): Surrounding | undefined {
  const { syntax } = context;
  for (let holder = node.parent; holder; holder = holder.parent) {
    if (syntax.is(holder, "Constructor", "PropertyDeclaration")) return ofClass(context, holder.parent);
    if (syntax.isFunction(holder)) return ofFactory(context, holder);
  }
  return undefined;
}

/** Has a request that holds a type parameter closed by what is under construction. */
export function opened(shape: Shape, around: Surrounding | undefined): Shape {
  return around && idsIn(shape).some(isTemplate) ? { kind: "open", owner: around.owner, inner: shape } : shape;
}
