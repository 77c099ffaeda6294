// The arguments that a constructor or a factory takes, each with the parameter that says what it means.
import type ts from "typescript";
import type { Parameter, Signature } from "../../../compiler/compiler";
import { referencedSymbol } from "../../../ids/aliases";
import type { FileContext } from "../../context";

/** One argument. A rest parameter of a tuple type stands for several. */
export interface Argument extends Parameter {
  readonly omissible: boolean;
  readonly rest: boolean;
}

const MAX_DEPTH = 20;

/** The signature that `ConstructorParameters<typeof Base>` or `Parameters<typeof f>` is read from. */
function namedSignature({ compiler, ids }: FileContext, node: ts.TypeNode | undefined): Signature | undefined {
  const first = (node as ts.TypeReferenceNode | undefined)?.typeArguments?.[0];
  const symbol = first && referencedSymbol(compiler, node!);
  const name = symbol && ids.names.ofSymbol(symbol);
  if (name !== "ConstructorParameters" && name !== "Parameters") return undefined;
  return compiler.signatures(compiler.typeOfNode(first!), name === "Parameters" ? "call" : "construct").at(-1);
}

/** The arguments of another function that a rest parameter stands for: by its type, or by `super(...rest)`. */
function forwarded(context: FileContext, rest: ts.ParameterDeclaration, depth: number): Argument[] | undefined {
  const { syntax, compiler } = context;
  if (depth > MAX_DEPTH) return undefined;
  const named = namedSignature(context, rest.type);
  if (named) return argumentsOf(context, named, depth + 1);
  const statements = syntax.is(rest.parent, "Constructor") ? (rest.parent.body?.statements ?? []) : [];
  for (const statement of statements) {
    const call = syntax.is(statement, "ExpressionStatement") ? statement.expression : undefined;
    if (!syntax.is(call, "CallExpression") || !syntax.is(call.expression, "SuperKeyword")) continue;
    const at = call.arguments.findIndex((argument) => syntax.is(argument, "SpreadElement"));
    const spread = at < 0 ? undefined : syntax.unwrap((call.arguments[at] as ts.SpreadElement).expression);
    if (!syntax.is(spread, "Identifier") || spread.text !== syntax.nameOf(rest)) return undefined;
    const base = compiler.resolvedSignature(call);
    return base?.declaration && argumentsOf(context, base, depth + 1).slice(at);
  }
  return undefined;
}

export function argumentsOf(context: FileContext, signature: Signature, depth = 0): Argument[] {
  return signature.parameters().flatMap((parameter): Argument[] => {
    const node = parameter.declaration;
    if (!node?.dotDotDotToken) {
      return [{ ...parameter, omissible: Boolean(node?.questionToken ?? node?.initializer), rest: false }];
    }
    const view = context.compiler.view(parameter.type);
    const origins = forwarded(context, node, depth);
    if (view.kind !== "tuple") return origins ?? [{ ...parameter, omissible: false, rest: true }];
    return view.elements.map(({ type, form }, at) => ({
      // A required argument is wired by its own type, whatever the function that it is passed on to would do without it.
      ...(origins?.[at]?.omissible === (form === "optional") && !origins[at].rest ? origins[at] : parameter),
      type,
      omissible: form === "optional",
      rest: form === "rest",
    }));
  });
}
