// The type that a marker is called with. No public call of the checker gives an inferred type argument, so the marker's
// declared signature is laid over the resolved one to find the place of its type parameter.
import type ts from "typescript";
import type { Signature, Type } from "../../compiler/compiler";
import type { Spelled } from "../../ids/type-ids";
import type { FileContext } from "../context";

function inType(context: FileContext, name: string, node: ts.TypeNode | undefined, type: Type): Type | undefined {
  const { syntax, compiler } = context;
  if (syntax.is(node, "ParenthesizedType", "TypeOperator")) return inType(context, name, node.type, type);
  if (syntax.is(node, "UnionType")) {
    const optional = node.types.length === 2 && syntax.is(node.types[1], "UndefinedKeyword");
    // `unknown` would come back as `{}`.
    const defined = compiler.view(type).kind === "union" ? compiler.nonNullable(type) : type;
    return optional ? inType(context, name, node.types[0], defined) : undefined;
  }
  if (syntax.is(node, "FunctionType")) {
    const [signature] = compiler.signatures(type, "call");
    return signature && inSignature(context, name, node, signature);
  }
  if (syntax.is(node, "TypeReference") && syntax.nameOf({ name: node.typeName } as ts.NamedDeclaration) === name)
    return type;
  const parts = syntax.is(node, "ArrayType")
    ? [node.elementType]
    : syntax.is(node, "TypeReference") && node.typeArguments;
  if (!parts) return undefined;
  const view = compiler.view(type);
  const args = view.kind === "named" ? view.arguments : (compiler.aliasOf(type)?.arguments ?? []);
  return parts.map((part, at) => args[at] && inType(context, name, part, args[at])).find(Boolean);
}

function inSignature(
  context: FileContext,
  name: string,
  node: ts.SignatureDeclaration,
  signature: Signature,
): Type | undefined {
  return (
    inType(context, name, node.type, signature.returns()) ??
    signature
      .parameters()
      .map((parameter, at) => inType(context, name, node.parameters[at]?.type, parameter.type))
      .find(Boolean)
  );
}

/** The type annotation of the declaration that an expression initialises or refers to. */
export function annotationsOf({ syntax, compiler }: FileContext, expression: ts.Expression): ts.Node[] {
  const written: (ts.Node | undefined)[] = [];
  let node = expression;
  for (; syntax.isWrapper(node); node = node.expression) written.push((node as ts.AsExpression).type);
  const symbol = syntax.is(node, "Identifier", "PropertyAccessExpression") ? compiler.symbolAt(node) : undefined;
  for (const declaration of symbol ? compiler.declarationsOf(symbol) : [node]) {
    written.push((declaration as ts.VariableDeclaration).type);
  }
  if (syntax.is(node, "CallExpression")) written.push(compiler.resolvedSignature(node)?.declaration?.type);
  return written.filter((item) => item !== undefined);
}

/** The declaration with a type annotation that `call` is the initial value of. */
export function initialised({ syntax }: FileContext, call: ts.Expression): ts.ParameterDeclaration | undefined {
  let node: ts.Node = call;
  while (syntax.is(node.parent, "ParenthesizedExpression", "AwaitExpression")) node = node.parent;
  const { parent } = node;
  const declares = syntax.is(parent, "Parameter", "VariableDeclaration", "PropertyDeclaration");
  return declares && parent.initializer === node && parent.type ? (parent as ts.ParameterDeclaration) : undefined;
}

/** The first type argument of a call, written or inferred. Absent if the call does not type-check. */
export function typeArgumentOf(context: FileContext, call: ts.CallExpression): Spelled | undefined {
  const { compiler } = context;
  const explicit = call.typeArguments?.[0];
  if (explicit) return { type: compiler.typeOfNode(explicit), written: [explicit] };
  const signature = compiler.resolvedSignature(call);
  const declaration = signature?.declaration;
  const name = declaration?.typeParameters?.[0]?.name.text;
  const type = signature && declaration && name ? inSignature(context, name, declaration, signature) : undefined;
  if (!type) return undefined;
  const target = initialised(context, call)?.type;
  const value = call.arguments[0];
  return { type, written: [...(target ? [target] : []), ...(value ? annotationsOf(context, value) : [])] };
}
