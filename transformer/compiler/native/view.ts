import type { Sym, TupleElement, Type, TypeView } from "../compiler";
import type { Asking, Native, NativeChecker, NativeSymbol, NativeType } from "./api";

export const asType = (type: NativeType): Type => type as unknown as Type;
export const asTypes = (types: readonly NativeType[]): readonly Type[] => types as unknown as Type[];
export const asSym = (symbol: NativeSymbol): Sym => symbol as unknown as Sym;
export const rawType = (type: Type): NativeType => type as unknown as NativeType;
export const rawSymbol = (symbol: Sym): NativeSymbol => symbol as unknown as NativeSymbol;

function* viewObject(native: Native, checker: NativeChecker, type: NativeType): Asking<TypeView> {
  const { ObjectFlags, ElementFlags, SymbolFlags } = native;
  const isReference = (type.objectFlags & ObjectFlags.Reference) !== 0;
  const target = isReference ? yield* type.getTarget.gen() : type;
  if (!(target.objectFlags & (ObjectFlags.Tuple | ObjectFlags.ClassOrInterface))) {
    const symbol = yield* type.getSymbol.gen();
    const isClass = symbol && symbol.flags & SymbolFlags.Class;
    return isClass ? { kind: "classObject", symbol: asSym(symbol) } : { kind: "anonymous" };
  }
  const parameters = yield* target.getTypeParameters.gen();
  // A tuple does not list its parameters, and the checker may add the type of `this` as one more argument.
  const { length } = target.elementFlags ?? parameters;
  const args = asTypes(isReference && length ? (yield* checker.getTypeArguments.gen(type)).slice(0, length) : []);
  if (target.objectFlags & ObjectFlags.Tuple) {
    const formOf = (flags: number): TupleElement["form"] =>
      flags & ElementFlags.Variable ? "rest" : flags & ElementFlags.Optional ? "optional" : "required";
    return {
      kind: "tuple",
      readonly: target.readonly ?? false,
      elements: target.elementFlags!.map((flags, at) => ({ type: args[at], form: formOf(flags) })),
    };
  }
  return {
    kind: "named",
    symbol: asSym((yield* target.getSymbol.gen())!),
    declared: asType(target),
    parameters: asTypes(parameters),
    arguments: args,
    outer: (yield* target.getOuterTypeParameters.gen()).length,
  };
}

/** Sorts a type of TypeScript 7 into the kinds that analysis tells apart. */
export function* viewNative(native: Native, checker: NativeChecker, type: NativeType): Asking<TypeView> {
  const { TypeFlags } = native;
  const { flags, intrinsicName, value } = type;
  if (flags & TypeFlags.Object) return yield* viewObject(native, checker, type);
  if (flags & TypeFlags.Any) return { kind: "intrinsic", name: intrinsicName === "any" ? "any" : "error" };
  if (flags & TypeFlags.Boolean) return { kind: "intrinsic", name: "boolean" };
  if (flags & TypeFlags.EnumLike) {
    return { kind: "enum", symbol: asSym((yield* type.getSymbol.gen())!), value: value as string | number | undefined };
  }
  if (flags & TypeFlags.Literal) return { kind: "literal", value: value! };
  if (flags & TypeFlags.UniqueESSymbol) return { kind: "intrinsic", name: "symbol" };
  if (intrinsicName) return { kind: "intrinsic", name: intrinsicName };
  if (flags & TypeFlags.UnionOrIntersection) {
    return { kind: flags & TypeFlags.Union ? "union" : "intersection", members: asTypes(yield* type.getTypes.gen()) };
  }
  if (flags & (TypeFlags.TemplateLiteral | TypeFlags.StringMapping)) return { kind: "pattern" };
  return { kind: flags & TypeFlags.TypeParameter ? "parameter" : "generic" };
}
