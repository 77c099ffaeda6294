// Syntax trees are nearly alike in every compiler, but the numbers of their kinds are not. This reads them by name.
import type ts from "typescript";

type Kinds = typeof ts.SyntaxKind;
export type KindName = keyof Kinds;

type KnownNode =
  | ts.ArrayLiteralExpression
  | ts.ArrayTypeNode
  | ts.ArrowFunction
  | ts.AsExpression
  | ts.BinaryExpression
  | ts.BindingElement
  | ts.Block
  | ts.CallExpression
  | ts.CaseClause
  | ts.ClassDeclaration
  | ts.ClassExpression
  | ts.ConditionalExpression
  | ts.ConstructorDeclaration
  | ts.Decorator
  | ts.DefaultClause
  | ts.ElementAccessExpression
  | ts.EnumDeclaration
  | ts.EnumMember
  | ts.ExportAssignment
  | ts.ExportDeclaration
  | ts.ExportSpecifier
  | ts.ExpressionStatement
  | ts.ExpressionWithTypeArguments
  | ts.ExternalModuleReference
  | ts.FunctionDeclaration
  | ts.FunctionExpression
  | ts.FunctionTypeNode
  | ts.GetAccessorDeclaration
  | ts.HeritageClause
  | ts.Identifier
  | ts.IfStatement
  | ts.ImportDeclaration
  | ts.ImportEqualsDeclaration
  | ts.ImportTypeNode
  | ts.InterfaceDeclaration
  | ts.JSDocImplementsTag
  | ts.LiteralTypeNode
  | ts.MethodDeclaration
  | ts.ModuleBlock
  | ts.ModuleDeclaration
  | ts.NamedExports
  | ts.NamedImports
  | ts.NamespaceImport
  | ts.NewExpression
  | ts.NonNullExpression
  | ts.NoSubstitutionTemplateLiteral
  | ts.NumericLiteral
  | ts.ObjectLiteralExpression
  | ts.ParameterDeclaration
  | ts.ParenthesizedExpression
  | ts.ParenthesizedTypeNode
  | ts.PrefixUnaryExpression
  | ts.PrivateIdentifier
  | ts.PropertyAccessExpression
  | ts.PropertyAssignment
  | ts.PropertyDeclaration
  | ts.PropertySignature
  | ts.QualifiedName
  | ts.SatisfiesExpression
  | ts.SetAccessorDeclaration
  | ts.ShorthandPropertyAssignment
  | ts.SourceFile
  | ts.StringLiteral
  | ts.SwitchStatement
  | ts.TypeAliasDeclaration
  | ts.TypeAssertion
  | ts.TypeOperatorNode
  | ts.TypeQueryNode
  | ts.TypeReferenceNode
  | ts.UnionTypeNode
  | ts.VariableDeclaration
  | ts.VariableStatement;

type NodeOf<Name extends KindName> = Name extends unknown
  ? Kinds[Name] extends KnownNode["kind"]
    ? Extract<KnownNode, { kind: Kinds[Name] }>
    : ts.Node & { readonly kind: Kinds[Name] }
  : never;

export type ClassNode = ts.ClassDeclaration | ts.ClassExpression;
export type FunctionNode = ts.FunctionLikeDeclaration;

export class Syntax {
  /** The name of each kind. Those such as `FirstTypeNode` only mark a range. */
  readonly #names: string[] = [];

  readonly #rewritesDocs: boolean;

  constructor(readonly kinds: Kinds) {
    this.#rewritesDocs = "JSTypeAliasDeclaration" in kinds;
    for (const [name, kind] of Object.entries(kinds)) {
      if (typeof kind === "number" && !/^(First|Last)[A-Z]/.test(name)) this.#names[kind] ??= name;
    }
  }

  is<Name extends KindName>(node: ts.Node | undefined, ...names: Name[]): node is NodeOf<Name>;
  // Analysis spends more time here than anywhere, and a rest parameter would allocate at each call.
  is(node: ts.Node | undefined, first?: KindName, second?: KindName): boolean {
    if (!node) return false;
    const name = this.#names[node.kind];
    if (name === first || (second !== undefined && name === second)) return true;
    // eslint-disable-next-line prefer-rest-params
    for (let at = 3; at < arguments.length; at++) if (name === arguments[at]) return true;
    return false;
  }

  isClass(node: ts.Node | undefined): node is ClassNode {
    return this.is(node, "ClassDeclaration", "ClassExpression");
  }

  /** Anything that can have a body and parameters. */
  isFunction(node: ts.Node | undefined): node is FunctionNode {
    return (
      this.is(node, "ArrowFunction", "FunctionExpression", "FunctionDeclaration") ||
      this.is(node, "MethodDeclaration", "Constructor", "GetAccessor", "SetAccessor")
    );
  }

  isString(node: ts.Node | undefined): node is ts.StringLiteralLike {
    return this.is(node, "StringLiteral", "NoSubstitutionTemplateLiteral");
  }

  /** It holds a list of statements. */
  isBlock(node: ts.Node | undefined): node is ts.BlockLike {
    return this.is(node, "SourceFile", "Block", "ModuleBlock", "CaseClause", "DefaultClause");
  }

  /** Parentheses, or syntax that only speaks of the type of the expression in it. */
  isWrapper(node: ts.Node | undefined): node is ts.ParenthesizedExpression | ts.AssertionExpression {
    return (
      this.is(node, "ParenthesizedExpression", "NonNullExpression") ||
      this.is(node, "AsExpression", "SatisfiesExpression", "TypeAssertionExpression")
    );
  }

  unwrap(expression: ts.Expression): ts.Expression {
    while (this.isWrapper(expression)) expression = expression.expression;
    return expression;
  }

  /** A node with all the wrappers around it. */
  outermost(node: ts.Node): ts.Node {
    while (this.isWrapper(node.parent)) node = node.parent;
    return node;
  }

  /** `x as const` or `<const>x`. */
  isConstAssertion(node: ts.Node): boolean {
    const type = this.is(node, "AsExpression", "TypeAssertionExpression") ? node.type : undefined;
    return this.is(type, "TypeReference") && this.pathOf(type.typeName) === "const";
  }

  /** A member access or a call, which goes on from its `expression`. */
  isChainLink(
    node: ts.Node | undefined,
  ): node is ts.PropertyAccessExpression | ts.ElementAccessExpression | ts.CallExpression {
    return this.is(node, "PropertyAccessExpression", "ElementAccessExpression", "CallExpression");
  }

  isAssignment(node: ts.Node | undefined): node is ts.AssignmentExpression<ts.AssignmentOperatorToken> {
    const operator = this.is(node, "BinaryExpression") ? node.operatorToken.kind : 0;
    return operator >= this.kinds.FirstAssignment && operator <= this.kinds.LastAssignment;
  }

  /** `a.b.c`, if an expression is a name or a member of one. */
  pathOf(node: ts.Node): string | undefined {
    if (this.is(node, "Identifier")) return node.text;
    const owner = this.is(node, "PropertyAccessExpression") ? this.pathOf(this.unwrap(node.expression)) : undefined;
    return owner && `${owner}.${(node as ts.PropertyAccessExpression).name.text}`;
  }

  /** The module that an import or an export statement names. */
  specifierOf(statement: ts.Node): ts.StringLiteralLike | undefined {
    let node: ts.Node | undefined;
    if (this.is(statement, "ImportDeclaration", "ExportDeclaration")) node = statement.moduleSpecifier;
    if (this.is(statement, "ImportEqualsDeclaration") && this.is(statement.moduleReference, "ExternalModuleReference"))
      node = statement.moduleReference.expression;
    return this.isString(node) ? node : undefined;
  }

  /** The `"./x"` of `import("./x")` or `require("./x")`. */
  calledImport(node: ts.Node): ts.StringLiteralLike | undefined {
    if (!this.is(node, "CallExpression")) return undefined;
    const { expression } = node;
    const imports =
      this.is(expression, "ImportKeyword") || (this.is(expression, "Identifier") && expression.text === "require");
    return imports && this.isString(node.arguments[0]) ? node.arguments[0] : undefined;
  }

  modifiers(node: ts.Node): readonly ts.ModifierLike[] {
    return (node as ts.ClassDeclaration).modifiers ?? [];
  }

  hasModifier(node: ts.Node, name: KindName): boolean {
    return this.modifiers(node).some((modifier) => modifier.kind === this.kinds[name]);
  }

  /** The name that a declaration is written with, if it is a plain one. */
  nameOf(node: ts.Node): string | undefined {
    const { name } = node as ts.NamedDeclaration;
    return this.is(name, "Identifier", "PrivateIdentifier", "StringLiteral", "NumericLiteral") ? name.text : undefined;
  }

  /** Its own name, or for an anonymous class or function that of the variable or property which it initialises. */
  givenName(node: ts.Node): string | undefined {
    let { parent } = node;
    while (this.isWrapper(parent)) ({ parent } = parent);
    const holder = this.is(parent, "VariableDeclaration", "PropertyDeclaration", "PropertyAssignment");
    return this.nameOf(node) ?? (holder ? this.nameOf(parent) : undefined);
  }

  isConst(variable: ts.VariableDeclaration): boolean {
    // The two lowest flags of a declaration list are `let` and `const` in every compiler.
    return (variable.parent.flags & 3) === 2;
  }

  isVar(variable: ts.VariableDeclaration): boolean {
    // The third flag is `using`.
    return (variable.parent.flags & 7) === 0;
  }

  /** `import type ...`. TypeScript 7 keeps the keyword in another field. */
  isTypeOnly(clause: ts.ImportClause): boolean {
    return clause.isTypeOnly || clause.phaseModifier === this.kinds.TypeKeyword;
  }

  /** The types in a class's or an interface's `extends` or `implements` clause. */
  heritage(node: ts.Node, keyword: "ExtendsKeyword" | "ImplementsKeyword"): readonly ts.ExpressionWithTypeArguments[] {
    const clauses = (node as ClassNode).heritageClauses ?? [];
    const written = clauses.find((clause) => clause.token === this.kinds[keyword])?.types;
    if (written || keyword === "ExtendsKeyword" || !this.isClass(node)) return written ?? [];
    // TypeScript 7 makes a clause of `@implements`. The others leave it in the comment.
    const host = this.is(node.parent, "VariableDeclaration") ? node.parent.parent.parent : node;
    return this.#docTags(host).flatMap((tag) => (this.is(tag, "JSDocImplementsTag") ? tag.class : []));
  }

  /** The JSDoc tags of a node, where they declare types: in JavaScript, on a compiler that keeps them as tags. */
  #docTags(node: ts.Node): readonly ts.JSDocTag[] {
    if (this.#rewritesDocs || !/\.[cm]?jsx?$/.test(node.getSourceFile().fileName)) return [];
    return ((node as { jsDoc?: ts.JSDoc[] }).jsDoc ?? []).flatMap((comment) => comment.tags ?? []);
  }

  /** A `@typedef` or a `@callback`. TypeScript 7 makes a statement of each. */
  isTypedef(node: ts.Node | undefined): boolean {
    return this.is(node, "JSDocTypedefTag", "JSDocCallbackTag", "JSTypeAliasDeclaration" as KindName);
  }

  /** The statements of a file, and the `@typedef`s among them. */
  topLevelOf(file: ts.SourceFile): readonly ts.Node[] {
    const typedefs = [...file.statements, file.endOfFileToken].flatMap((node) => (node ? this.#docTags(node) : []));
    return [...file.statements, ...typedefs.filter((tag) => this.isTypedef(tag))];
  }

  /** The node that holds a declaration. A `@typedef` is not part of the node that its comment stands before. */
  holderOf(node: ts.Node): ts.Node {
    return this.is(node.parent, "JSDoc") ? node.parent.parent.parent : node.parent;
  }

  /** Whether a file can only be CommonJS where each statement keeps its form, as under `"module": "preserve"`. */
  isWrittenAsCommonJs(file: ts.SourceFile): boolean {
    const isCommonJs = (node: ts.Node): boolean =>
      this.is(node, "ExportAssignment")
        ? node.isExportEquals === true
        : this.is(node, "ImportEqualsDeclaration") && !node.isTypeOnly && this.specifierOf(node) !== undefined;
    const isEsModule = (node: ts.Node): boolean => {
      if (this.is(node, "ImportDeclaration")) return !(node.importClause && this.isTypeOnly(node.importClause));
      if (this.is(node, "ExportDeclaration")) return !node.isTypeOnly;
      if (this.is(node, "InterfaceDeclaration", "TypeAliasDeclaration")) return false;
      return this.is(node, "ExportAssignment") ? !node.isExportEquals : this.hasModifier(node, "ExportKeyword");
    };
    if (/\.m[jt]s$/.test(file.fileName) || file.statements.some(isEsModule)) return false;
    return /\.c[jt]s$/.test(file.fileName) || file.statements.some(isCommonJs);
  }

  /** Visits `root` and all below it in source order, with no recursion. `visit` returns false to skip a node's children. */
  walk(root: ts.Node, visit: (node: ts.Node) => boolean | void): void {
    const stack = [root];
    const push = (child: ts.Node): void => void stack.push(child);
    for (let node = stack.pop(); node; node = stack.pop()) {
      if (visit(node) === false) continue;
      let low = stack.length;
      node.forEachChild(push);
      for (let high = stack.length - 1; low < high; low++, high--) {
        const first = stack[low];
        stack[low] = stack[high];
        stack[high] = first;
      }
    }
  }
}
