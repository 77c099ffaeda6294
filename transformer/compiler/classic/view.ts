import type ts from "typescript";
import type { Sym, TupleElement, Type, TypeView } from "../compiler";

export type TypeScript = typeof ts;

export const asType = (type: ts.Type): Type => type as unknown as Type;
export const asTypes = (types: readonly ts.Type[]): readonly Type[] => types as unknown as Type[];
export const asSym = (symbol: ts.Symbol): Sym => symbol as unknown as Sym;

function viewObject(api: TypeScript, checker: ts.TypeChecker, type: ts.ObjectType): TypeView {
  const { ObjectFlags, ElementFlags } = api;
  const reference = type.objectFlags & ObjectFlags.Reference ? (type as ts.TypeReference) : undefined;
  const target = reference?.target ?? type;
  const parameters = (target as ts.InterfaceType).typeParameters ?? [];
  // The checker may add the type of `this` as one more argument.
  const args = asTypes(reference ? checker.getTypeArguments(reference).slice(0, parameters.length) : []);
  if (target.objectFlags & ObjectFlags.Tuple) {
    const { elementFlags, readonly } = target as ts.TupleType;
    const formOf = (flags: ts.ElementFlags): TupleElement["form"] =>
      flags & ElementFlags.Variable ? "rest" : flags & ElementFlags.Optional ? "optional" : "required";
    return {
      kind: "tuple",
      readonly,
      elements: args.map((item, at) => ({ type: item, form: formOf(elementFlags[at]) })),
    };
  }
  if (target.objectFlags & ObjectFlags.ClassOrInterface) {
    return {
      kind: "named",
      symbol: asSym(target.symbol),
      declared: asType(target),
      parameters: asTypes(parameters),
      arguments: args,
      outer: (target as ts.InterfaceType).outerTypeParameters?.length ?? 0,
    };
  }
  const isClass = type.symbol && type.symbol.flags & api.SymbolFlags.Class;
  return isClass ? { kind: "classObject", symbol: asSym(type.symbol) } : { kind: "anonymous" };
}

/** Sorts a type of TypeScript 4.9 to 6 into the kinds that analysis tells apart. */
export function viewClassic(api: TypeScript, checker: ts.TypeChecker, type: ts.Type): TypeView {
  const { TypeFlags } = api;
  const { flags } = type;
  const { intrinsicName } = type as { intrinsicName?: string };
  if (flags & TypeFlags.Object) return viewObject(api, checker, type as ts.ObjectType);
  if (flags & TypeFlags.Any) return { kind: "intrinsic", name: intrinsicName === "any" ? "any" : "error" };
  if (flags & TypeFlags.Boolean) return { kind: "intrinsic", name: "boolean" };
  if (flags & TypeFlags.BooleanLiteral) return { kind: "literal", value: intrinsicName === "true" };
  if (flags & TypeFlags.EnumLike) {
    return { kind: "enum", symbol: asSym(type.symbol), value: (type as ts.StringLiteralType).value };
  }
  if (flags & TypeFlags.BigIntLiteral) {
    const { negative, base10Value } = (type as ts.BigIntLiteralType).value;
    return { kind: "literal", value: BigInt(`${negative ? "-" : ""}${base10Value}`) };
  }
  if (flags & TypeFlags.Literal) return { kind: "literal", value: (type as ts.StringLiteralType).value };
  if (flags & TypeFlags.UniqueESSymbol) return { kind: "intrinsic", name: "symbol" };
  if (intrinsicName) return { kind: "intrinsic", name: intrinsicName };
  if (flags & TypeFlags.UnionOrIntersection) {
    const members = asTypes((type as ts.UnionType).types);
    return { kind: flags & TypeFlags.Union ? "union" : "intersection", members };
  }
  if (flags & (TypeFlags.TemplateLiteral | TypeFlags.StringMapping)) return { kind: "pattern" };
  return { kind: flags & TypeFlags.TypeParameter ? "parameter" : "generic" };
}
