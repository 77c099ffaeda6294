// Types that have a name, though their values are no objects: enums, and aliases of primitives.
import type ts from "typescript";
import type { Compiler, Sym, Type } from "../compiler/compiler";
import type { Key } from "./keys";
import type { Names } from "./names";

function enumAround(compiler: Compiler, symbol: Sym): ts.EnumDeclaration | undefined {
  const [declaration] = compiler.declarationsOf(symbol);
  return compiler.syntax.is(declaration, "EnumMember") ? declaration.parent : undefined;
}

/** The key of an enum, or of one of its members. */
export function enumKey(compiler: Compiler, names: Names, symbol: Sym): Key | undefined {
  const around = enumAround(compiler, symbol);
  // Compilers differ on whether the type of a one-member enum is the enum or the member.
  const id = around?.members.length === 1 ? names.ofDeclaration(around) : names.ofSymbol(symbol);
  return id ? { kind: "named", id, primitive: true } : undefined;
}

/** The enum in place of a union's members, if those are all that it has: `(typeof Color)[keyof typeof Color]`. */
export function asWholeEnum(compiler: Compiler, members: readonly Type[]): readonly Type[] {
  const enumOf = (member: Type): ts.EnumDeclaration | undefined => {
    const view = compiler.view(member);
    return view.kind === "enum" ? enumAround(compiler, view.symbol) : undefined;
  };
  const around = members.length > 1 ? enumOf(members[0]) : undefined;
  if (around?.members.length !== members.length || members.some((member) => enumOf(member) !== around)) return members;
  const symbol = compiler.symbolAt(around.name);
  return symbol &&
    compiler.declarationsOf(symbol).filter((node) => compiler.syntax.is(node, "EnumDeclaration")).length === 1
    ? [compiler.declaredType(symbol)]
    : members;
}

export function holdsPrimitives(compiler: Compiler, type: Type): boolean {
  const view = compiler.view(type);
  if (view.kind === "union") return view.members.every((member) => holdsPrimitives(compiler, member));
  if (view.kind === "intersection") return view.members.some((member) => holdsPrimitives(compiler, member));
  return ["intrinsic", "literal", "enum", "pattern"].includes(view.kind);
}
