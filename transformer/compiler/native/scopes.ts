// Most names that analysis asks about are those of an import or of a top-level declaration. Syntax alone can tell
// that, and so one question to the compiler serves every use of a declaration in every file.
import type ts from "typescript";
import type { Syntax } from "../syntax";

/** By name. `null` stands for a name that is declared twice, or in a way that is not followed here. */
type Table = ReadonlyMap<string, ts.Node | null>;

export class Scopes {
  readonly #tables = new WeakMap<ts.Node, Table>();
  readonly #plain = new WeakMap<ts.SourceFile, boolean>();

  constructor(private readonly syntax: Syntax) {}

  /** The import specifier or the top-level declaration that an identifier refers to, if that is plain to see. */
  bindingOf(node: ts.Node): ts.Node | undefined {
    const { syntax } = this;
    if (!syntax.is(node, "Identifier") || !this.#isReference(node)) return undefined;
    const file = node.getSourceFile();
    const { text } = node;
    const binding = this.#isPlain(file) && this.#tableOf(file).get(text);
    if (!binding) return undefined;
    for (let scope = node.parent; scope !== file; scope = scope.parent)
      if (this.#mayHide(scope, text)) return undefined;
    return binding;
  }

  /** The one declaration that a module exports under its own name. */
  exported(file: ts.SourceFile, name: string): ts.Node | undefined {
    const { syntax } = this;
    const node = file.isDeclarationFile ? undefined : this.#tableOf(file).get(name);
    return node && syntax.hasModifier(node, "ExportKeyword") && !syntax.hasModifier(node, "DefaultKeyword")
      ? node
      : undefined;
  }

  #isReference(node: ts.Identifier): boolean {
    const { syntax } = this;
    const { parent } = node;
    if (syntax.is(parent, "ImportSpecifier")) return (parent as ts.ImportSpecifier).name === node;
    return syntax.is(
      parent,
      "TypeReference",
      "CallExpression",
      "Decorator",
      "ExpressionWithTypeArguments",
      "NewExpression",
    );
  }

  /** A `var` reaches out of its block, and the declarations of a script or of JavaScript merge with others. */
  #isPlain(file: ts.SourceFile): boolean {
    if (!this.#plain.has(file)) {
      const isModule = (file as { externalModuleIndicator?: unknown }).externalModuleIndicator !== undefined;
      this.#plain.set(
        file,
        isModule && !file.isDeclarationFile && /\.[cm]?tsx?$/.test(file.fileName) && !/\bvar\b/.test(file.text),
      );
    }
    return this.#plain.get(file)!;
  }

  #mayHide(scope: ts.Node, name: string): boolean {
    const { syntax } = this;
    const { kinds } = syntax;
    switch (scope.kind) {
      case kinds.TypeReference:
      case kinds.CallExpression:
      case kinds.Parameter:
      case kinds.Decorator:
        return false;
      case kinds.Block:
        return this.#tableOf(scope as ts.Block).has(name);
      case kinds.ModuleDeclaration:
      case kinds.EnumDeclaration:
      case kinds.CaseBlock:
      case kinds.CatchClause:
      case kinds.ForStatement:
      case kinds.ForInStatement:
      case kinds.ForOfStatement:
      case kinds.WithStatement:
      case kinds.MappedType:
      case kinds.ConditionalType:
        return true;
    }
    if (syntax.is(scope, "FunctionExpression", "ClassExpression") && scope.name?.text === name) return true;
    const { typeParameters, parameters } = scope as Partial<ts.SignatureDeclaration>;
    const binds = (item: ts.NamedDeclaration): boolean => this.#namesIn(item.name).includes(name);
    return Boolean(typeParameters?.some(binds) || parameters?.some(binds));
  }

  #namesIn(name: ts.Node | undefined): string[] {
    if (!name) return [];
    if (this.syntax.is(name, "Identifier")) return [name.text];
    return ((name as ts.BindingPattern).elements ?? []).flatMap((item: ts.Node) =>
      this.#namesIn((item as ts.BindingElement).name),
    );
  }

  #tableOf(block: ts.SourceFile | ts.Block): Table {
    const known = this.#tables.get(block);
    if (known) return known;
    const { syntax } = this;
    const table = new Map<string, ts.Node | null>();
    const add = (name: ts.Node | undefined, node: ts.Node | null): void => {
      for (const text of this.#namesIn(name)) table.set(text, table.has(text) ? null : node);
    };
    for (const statement of block.statements) {
      if (syntax.is(statement, "ImportDeclaration")) {
        const { name, namedBindings } = statement.importClause ?? {};
        add(name, null);
        if (syntax.is(namedBindings, "NamedImports")) for (const item of namedBindings.elements) add(item.name, item);
        else add(namedBindings?.name, null);
      } else if (syntax.is(statement, "VariableStatement")) {
        for (const { name } of statement.declarationList.declarations) add(name, null);
      } else {
        const followed = syntax.is(
          statement,
          "ClassDeclaration",
          "InterfaceDeclaration",
          "TypeAliasDeclaration",
          "FunctionDeclaration",
        );
        add((statement as ts.ClassDeclaration).name, followed ? statement : null);
      }
    }
    this.#tables.set(block, table);
    return table;
  }
}
