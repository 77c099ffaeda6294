// Which parts of a file's syntax exist when it runs.
import type ts from "typescript";
import type { Syntax } from "../../compiler/syntax";

/** Whether an identifier stands for a value, and is not the name of a declaration, a member or a label. */
export function isUse(syntax: Syntax, node: ts.Identifier): boolean {
  const { parent } = node;
  if (syntax.is(parent, "ShorthandPropertyAssignment")) return true;
  if (syntax.is(parent, "ExportSpecifier")) return !parent.isTypeOnly && (parent.propertyName ?? parent.name) === node;
  const { name, propertyName } = parent as ts.BindingElement;
  return name !== node && propertyName !== node;
}

/** Whether a node uses no value of its own file. */
export function isErased(syntax: Syntax, node: ts.Node): boolean {
  const { kinds } = syntax;
  switch (node.kind) {
    case kinds.ImportDeclaration:
    case kinds.InterfaceDeclaration:
    case kinds.TypeAliasDeclaration:
    case kinds.TypeParameter:
      return true;
    case kinds.HeritageClause:
      return (node as ts.HeritageClause).token === kinds.ImplementsKeyword;
    case kinds.ExportDeclaration:
      return (node as ts.ExportDeclaration).isTypeOnly || (node as ts.ExportDeclaration).moduleSpecifier !== undefined;
    case kinds.VariableStatement:
    case kinds.ModuleDeclaration:
      return syntax.hasModifier(node, "DeclareKeyword");
    default:
      return node.kind >= kinds.FirstTypeNode && node.kind <= kinds.LastTypeNode;
  }
}
