// The checker forgets the alias of a computed type: `type Db = ReturnType<typeof open>` is just an object type to it.
// These functions find the alias again, in the type as it was written or, failing that, in the project.
import type ts from "typescript";
import type { Compiler, Sym, Type } from "../compiler/compiler";

export interface Alias {
  readonly symbol: Sym;
  readonly arguments: readonly Type[];
}

/** The symbol that a type node names, if it is a reference. */
export function referencedSymbol(compiler: Compiler, node: ts.Node): Sym | undefined {
  const { syntax } = compiler;
  if (syntax.is(node, "TypeReference")) return compiler.symbolAt(node.typeName);
  if (syntax.is(node, "ExpressionWithTypeArguments")) return compiler.symbolAt(node.expression);
  return syntax.is(node, "ImportType") && node.qualifier ? compiler.symbolAt(node.qualifier) : undefined;
}

export function aliasDeclaration(compiler: Compiler, symbol: Sym | undefined): ts.TypeAliasDeclaration | undefined {
  return symbol && compiler.declarationsOf(symbol).find((node) => compiler.syntax.is(node, "TypeAliasDeclaration"));
}

/** The other alias that an alias only names, as `type OrderRule = Rule<Order>` does. */
export function expansionOf(compiler: Compiler, alias: Sym): (Alias & { readonly node: ts.Node }) | undefined {
  let node = aliasDeclaration(compiler, alias)?.type;
  while (compiler.syntax.is(node, "ParenthesizedType")) node = node.type;
  const symbol = node && referencedSymbol(compiler, node);
  if (!node || !symbol || !aliasDeclaration(compiler, symbol)) return undefined;
  const args = (node as ts.TypeReferenceNode).typeArguments ?? [];
  return { symbol, node, arguments: args.map((argument) => compiler.typeOfNode(argument)) };
}

/** Whether a member of the union or the intersection that an alias names is written in place, and so has no id. */
export function listsShapes({ syntax }: Compiler, { type }: ts.TypeAliasDeclaration): boolean {
  return ((type as ts.UnionTypeNode).types ?? []).some((member) => syntax.is(member, "TypeLiteral"));
}

/** On TypeScript 7 each name in an interface costs a question. */
const MAX_INTERFACES = 20;

/**
 * The aliases through which `written` names `type`, best first: plain ones before generic ones, and an alias before the
 * aliases of it. With `members`, those in the interfaces that it mentions count too, as for `Services["db"]`.
 */
export function writtenAliases(compiler: Compiler, written: readonly ts.Node[], type: Type, members = false): Alias[] {
  const plain: Alias[] = [];
  const generic: Alias[] = [];
  const seen = new Set<Sym>();
  let interfaces = 0;
  const visit = (node: ts.Node): void => {
    const symbol = referencedSymbol(compiler, node);
    const declaration = aliasDeclaration(compiler, symbol);
    if (symbol && !declaration && members && interfaces < MAX_INTERFACES && !seen.has(symbol)) {
      seen.add(symbol);
      for (const holder of compiler.declarationsOf(symbol)) {
        if (!compiler.syntax.is(holder, "InterfaceDeclaration") || compiler.isDefaultLibrary(holder.getSourceFile()))
          continue;
        interfaces++;
        for (const member of holder.members)
          if (compiler.syntax.is(member, "PropertySignature")) compiler.syntax.walk(member, visit);
      }
    }
    if (!symbol || !declaration) return;
    if (!seen.has(symbol)) {
      seen.add(symbol);
      compiler.syntax.walk(declaration.type, visit);
    }
    if (!declaration.typeParameters) {
      if (compiler.declaredType(symbol) === type) plain.push({ symbol, arguments: [] });
    } else if (compiler.typeOfNode(node as ts.TypeNode) === type) {
      const args = (node as ts.TypeReferenceNode).typeArguments ?? [];
      generic.unshift({ symbol, arguments: args.map((argument) => compiler.typeOfNode(argument)) });
    }
  };
  for (const node of written) compiler.syntax.walk(node, visit);
  return [...plain, ...generic];
}

/** Finds the alias of a type that was inferred, and so was not written with any. */
export class ProjectAliases {
  #byType: Map<Type, ts.TypeAliasDeclaration[]> | undefined;
  /** Rises with each search. An answer depends on files that the asking file need not import. */
  searches = 0;

  constructor(private readonly compiler: Compiler) {}

  /** The one top-level alias of the project for `type`, not counting aliases of that alias. */
  only(type: Type): Alias | undefined {
    const { compiler } = this;
    this.searches++;
    const symbols = new Set(
      (this.#index().get(type) ?? []).map((declaration) => {
        const inner = writtenAliases(compiler, [declaration.type], type).find((alias) => !alias.arguments.length);
        return inner?.symbol ?? compiler.symbolAt(declaration.name);
      }),
    );
    const [symbol] = symbols;
    return symbol && symbols.size === 1 ? { symbol, arguments: [] } : undefined;
  }

  #index(): Map<Type, ts.TypeAliasDeclaration[]> {
    if (this.#byType) return this.#byType;
    const { compiler } = this;
    const byType = new Map<Type, ts.TypeAliasDeclaration[]>();
    for (const statement of compiler.sourceFiles().flatMap((file) => [...file.statements])) {
      if (!compiler.syntax.is(statement, "TypeAliasDeclaration") || statement.typeParameters) continue;
      // `type Empty = {}` would claim every `{}`.
      if (compiler.syntax.is(statement.type, "TypeLiteral")) continue;
      const type = compiler.typeOfNode(statement.type);
      byType.set(type, [...(byType.get(type) ?? []), statement]);
    }
    return (this.#byType = byType);
  }
}
