// Requests that depend on the type parameters of the class or the factory whose construction makes them.
import type ts from "typescript";
import type { Substitution } from "../../ids/keys";
import { isTemplate, templateOver } from "../../ids/templates";
import type { Shape } from "../../model/facts";
import { idsIn } from "../../model/shapes";
import type { FileContext } from "../context";

export interface Surrounding {
  /** The template of the class, or of what the factory provides. */
  readonly owner: string;
  readonly over: Substitution;
}

const factories = new WeakMap<FileContext, Map<ts.Node, Surrounding>>();

/** Lets the requests in the body of a generic factory use its type parameters. They are analysed after the factory. */
export function noteGenericFactory(context: FileContext, body: ts.Node, surrounding: Surrounding): void {
  factories.set(context, (factories.get(context) ?? new Map()).set(body, surrounding));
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

/** The generic class or factory that is being built when `node` runs. A method runs later, and has none. */
export function genericAround(context: FileContext, node: ts.Node): Surrounding | undefined {
  const { syntax } = context;
  for (let holder = node.parent; holder; holder = holder.parent) {
    if (syntax.is(holder, "Constructor", "PropertyDeclaration")) return ofClass(context, holder.parent);
    if (syntax.isFunction(holder)) return factories.get(context)?.get(holder);
  }
  return undefined;
}

/** Has a request that holds a type parameter closed by what is under construction. */
export function opened(shape: Shape, around: Surrounding | undefined): Shape {
  return around && idsIn(shape).some(isTemplate) ? { kind: "open", owner: around.owner, inner: shape } : shape;
}
