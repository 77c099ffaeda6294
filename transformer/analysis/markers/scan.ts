// One pass over a file's syntax, with no question to the checker.
import type ts from "typescript";
import type { FunctionNode, Syntax } from "../../compiler/syntax";

export interface Scan {
  /** Calls and decorators, in source order. */
  readonly uses: readonly (ts.CallExpression | ts.Decorator)[];
  /** Those that have a body. */
  readonly functions: readonly FunctionNode[];
  /** How often each name is used as a value. */
  readonly valueUses: ReadonlyMap<string, number>;
  /** The variables that may be another name for something imported. */
  readonly aliases: ReadonlySet<string>;
}

export function isUse(syntax: Syntax, node: ts.Identifier): boolean {
  const { parent } = node;
  if (syntax.is(parent, "ShorthandPropertyAssignment")) return true;
  if (syntax.is(parent, "ExportSpecifier")) return !parent.isTypeOnly && (parent.propertyName ?? parent.name) === node;
  const { name, propertyName } = parent as ts.BindingElement;
  return name !== node && propertyName !== node;
}

function mayAlias(syntax: Syntax, node: ts.VariableDeclaration | ts.BindingElement): boolean {
  if (syntax.is(node, "BindingElement")) return true;
  const value = node.initializer && syntax.unwrap(node.initializer);
  return syntax.is(value, "Identifier", "PropertyAccessExpression", "ElementAccessExpression");
}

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
    case kinds.ClassDeclaration:
    case kinds.ModuleDeclaration:
      return syntax.hasModifier(node, "DeclareKeyword");
    default:
      return node.kind >= kinds.FirstTypeNode && node.kind <= kinds.LastTypeNode;
  }
}

export function scan(syntax: Syntax, file: ts.SourceFile): Scan {
  const { kinds } = syntax;
  const uses: (ts.CallExpression | ts.Decorator)[] = [];
  const functions: FunctionNode[] = [];
  const valueUses = new Map<string, number>();
  const aliases = new Set<string>();
  syntax.walk(file, (node) => {
    switch (node.kind) {
      case kinds.Identifier: {
        const { text } = node as ts.Identifier;
        if (isUse(syntax, node as ts.Identifier)) valueUses.set(text, (valueUses.get(text) ?? 0) + 1);
        return false;
      }
      case kinds.CallExpression:
      case kinds.Decorator:
        uses.push(node as ts.CallExpression | ts.Decorator);
        return true;
      case kinds.VariableDeclaration:
      case kinds.BindingElement: {
        const name = syntax.nameOf(node);
        if (name && mayAlias(syntax, node as ts.VariableDeclaration)) aliases.add(name);
        return true;
      }
      case kinds.ArrowFunction:
      case kinds.FunctionExpression:
      case kinds.FunctionDeclaration:
      case kinds.MethodDeclaration:
      case kinds.Constructor:
      case kinds.SetAccessor:
        if ((node as FunctionNode).body) functions.push(node as FunctionNode);
        return true;
      default:
        return !isErased(syntax, node);
    }
  });
  return { uses, functions, valueUses, aliases };
}
