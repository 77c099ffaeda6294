// A generic class or factory, described once for every type that it can be closed to.
import type ts from "typescript";
import type { Signature, Type } from "../../compiler/compiler";
import type { Key, NoKey, Substitution } from "../../ids/keys";
import { isTemplate } from "../../ids/templates";
import type { Generic } from "../../model/facts";
import type { FileContext } from "../context";
import { appliedOf } from "../requests/wider-matches";
import { outlineOf } from "./outlines";

/** Whether a template holds type parameter `index`. */
export function mentions(template: string, index: number): boolean {
  return new RegExp(`(^|[<,(|&[ .])#${index}(?!\\d)`).test(template.replace(/"(?:[^"\\]|\\.)*"/g, '""'));
}

/** Filed under a bare type parameter, an injectable would answer every request. */
export function withoutBareParameters(types: readonly string[]): string[] {
  return types.filter((id) => !/^\(*#\d+(\|null\)|\|undefined\))*$/.test(id));
}

/** The default that a type parameter is declared with. The native compiler has another name for it. */
export function defaultOf(parameter: ts.Node | undefined): ts.TypeNode | undefined {
  const node = parameter as { default?: ts.TypeNode; defaultType?: ts.TypeNode } | undefined;
  return node?.default ?? node?.defaultType;
}

function declarationOf({ compiler, syntax }: FileContext, signature: Signature, index: number, owner?: ts.Node) {
  const holder = syntax.isClass(owner) ? owner : signature.declaration;
  const node = holder?.typeParameters?.[index] as ts.TypeParameterDeclaration | undefined;
  const written = defaultOf(node);
  return { node, fallback: written && { type: compiler.typeOfNode(written), written: [written] } };
}

/** `owner` is the class, if it is one. `own` is its template, or that of what the factory provides. */
export function genericOf(
  context: FileContext,
  signature: Signature,
  over: Substitution,
  own: string,
  owner?: ts.Node,
): Generic {
  const { compiler, ids } = context;
  const parameters = signature.typeParameters().map((type, index) => {
    const { node, fallback } = declarationOf(context, signature, index, owner);
    const name = node?.name.text ?? compiler.typeText(type);
    const key = fallback && ids.keyOf(fallback, over);
    // No request can say what a parameter is that the provided type leaves out, and nothing depends on it.
    const implied = key && key.kind !== "fault" ? key.id : mentions(own, index) ? undefined : "unknown";
    const constraint = compiler.constraintOf(type);
    const outline = constraint && outlineOf(context, constraint);
    const view = constraint && compiler.view(constraint);
    if (!constraint || (view?.kind === "intrinsic" && ["any", "unknown"].includes(view.name))) {
      return { name, default: implied };
    }
    const bound = `${context.module}:${context.injectables.length}:${name}`;
    const named = ids.keyOf({ type: constraint, written: [] }, over);
    if (named.kind === "fault" ? named.reason !== "parameter" : !isTemplate(named.id)) {
      context.program.recorder?.bounded?.(bound, constraint, signature.typeParameters());
    }
    return { name, default: implied, bound, outline };
  });
  return { parameters };
}

/** What the type parameters of `makeRepo` stand for in `injectableFactory<Repo<User>>(makeRepo)`. */
export function inferredFrom(
  context: FileContext,
  parameters: readonly Type[],
  open: Type,
  closed: Type,
): Substitution {
  const found = new Map<Type, Key | NoKey>();
  const pairs = [[open, closed]];
  for (const [pattern, type] of pairs) {
    if (parameters.includes(pattern) && !found.has(pattern))
      found.set(pattern, context.ids.keyOf({ type, written: [] }));
    const [left, right] = [appliedOf(context, pattern), appliedOf(context, type)];
    if (!left || left.symbol !== right?.symbol || pairs.length > 100) continue;
    left.arguments.forEach((argument, at) => right.arguments[at] && pairs.push([argument, right.arguments[at]]));
  }
  return found;
}
