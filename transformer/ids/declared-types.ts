// The types that a file declares and exports, read alike from a source and from the declarations made of it.
import type ts from "typescript";
import type { Compiler } from "../compiler/compiler";
import type { Syntax } from "../compiler/syntax";

export function declaresType(syntax: Syntax, node: ts.Node): boolean {
  return (
    syntax.isClass(node) ||
    syntax.is(node, "InterfaceDeclaration", "TypeAliasDeclaration", "EnumDeclaration") ||
    syntax.isTypedef(node)
  );
}

function contentsOf(syntax: Syntax, { body }: ts.ModuleDeclaration): readonly ts.Node[] {
  return syntax.is(body, "ModuleBlock") ? body.statements : body ? [body] : [];
}

/** Namespaces of mere values do not count: the compiler and bundlers make up some of their own. */
function holdsType(syntax: Syntax, node: ts.Node): boolean {
  if (!syntax.is(node, "ModuleDeclaration")) return declaresType(syntax, node);
  if (syntax.isString(node.name) || node.name.text === "global") return false;
  return contentsOf(syntax, node).some((inner) => holdsType(syntax, inner));
}

function membersOf(syntax: Syntax, node: ts.Node): readonly ts.Node[] {
  if (syntax.is(node, "ModuleDeclaration")) return contentsOf(syntax, node).filter((item) => holdsType(syntax, item));
  const holder = syntax.is(node, "TypeAliasDeclaration") ? node.type : node;
  return ((holder as { members?: readonly ts.Node[] }).members ?? []).flatMap((member): readonly ts.Node[] =>
    syntax.is(member, "Constructor")
      ? member.parameters.filter((parameter) => syntax.modifiers(parameter).length)
      : [member],
  );
}

/** The name that a top-level declaration has in ids. */
export function topName(syntax: Syntax, node: ts.Node): string {
  return syntax.nameOf(node) ?? "default";
}

/** The top-level types of a file, each with the sorted names of its members. */
export function declaredTypes(syntax: Syntax, file: ts.SourceFile): Map<string, string[]> {
  const types = new Map<string, string[]>();
  for (const statement of syntax.topLevelOf(file)) {
    if (!holdsType(syntax, statement)) continue;
    const name = topName(syntax, statement);
    const members = membersOf(syntax, statement).flatMap((member) => syntax.nameOf(member) ?? []);
    const visible = members.filter((member) => !member.startsWith("#"));
    types.set(name, [...new Set([...(types.get(name) ?? []), ...visible])].sort());
  }
  return types;
}

/** The top-level declaration behind each name under which a file exports a type. */
export function exportedTypes(compiler: Compiler, file: ts.SourceFile): Map<string, ts.Node> {
  const { syntax } = compiler;
  const types = new Map<string, ts.Node>();
  for (const [name, symbol] of compiler.exportsOf(file)) {
    const declaration = compiler
      .declarationsOf(symbol)
      .find((node) => holdsType(syntax, node) && syntax.is(syntax.holderOf(node), "SourceFile"));
    if (declaration) types.set(name, declaration);
  }
  return types;
}
