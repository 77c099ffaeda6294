// Under `emitDecoratorMetadata`, the types of a decorated declaration are written as values, which keeps their imports.
import type ts from "typescript";
import type { Syntax } from "../../compiler/syntax";
import type { FileContext } from "../context";

/** The types that a decorator on `target` has written out. */
function describedTypes(syntax: Syntax, target: ts.Node): (ts.TypeNode | undefined)[] {
  if (syntax.is(target, "Parameter")) return describedTypes(syntax, target.parent);
  if (syntax.is(target, "ClassDeclaration"))
    return target.members.flatMap((member) => (syntax.is(member, "Constructor") ? describedTypes(syntax, member) : []));
  const { parameters = [], type } = target as Partial<ts.SignatureDeclarationBase>;
  return [...parameters.map((parameter) => parameter.type), type];
}

/** The variables through which a file's metadata names a class. */
export function namesInMetadata({ compiler, syntax, walk }: FileContext): Set<string> {
  const names = new Set<string>();
  if (!compiler.settings.emitDecoratorMetadata) return names;
  for (const use of walk.calls) {
    if (!syntax.is(use, "Decorator")) continue;
    for (const type of describedTypes(syntax, use.parent)) {
      if (!syntax.is(type, "TypeReference")) continue;
      let name = (type as ts.TypeReferenceNode).typeName;
      const symbol = compiler.symbolAt(name);
      if (!symbol || !compiler.declarationsOf(symbol).some((item) => syntax.is(item, "ClassDeclaration"))) continue;
      while (!syntax.is(name, "Identifier")) name = name.left;
      names.add(name.text);
    }
  }
  return names;
}
