// Answers that follow from syntax and from other answers. Each saves a question to the compiler's process, and is given
// only where the compiler could say nothing else.
import type ts from "typescript";
import { folderOf } from "../../model/source/paths";
import type { Signature } from "../compiler";
import type { Syntax } from "../syntax";
import type { Native, NativeSymbol, NativeType } from "./api";
import type { Questions } from "./questions";
import { Scopes } from "./scopes";
import { asType, rawSymbol } from "./view";

export class Shortcuts {
  readonly scopes: Scopes;
  readonly #specifiers = new Map<string, ts.Node>();
  readonly #imports = new Map<NativeSymbol, Map<string, ts.Node>>();
  readonly #names = new Map<ts.Node, ts.Node>();
  readonly #symbols = new Map<ts.Node, NativeSymbol | undefined>();
  readonly #files = new Map<NativeSymbol, ts.SourceFile | undefined>();

  constructor(
    private readonly native: Native,
    private readonly syntax: Syntax,
    private readonly ask: Questions,
  ) {
    this.scopes = new Scopes(syntax);
  }

  /** The first specifier that was met of those that must name the same module: same folder, same format, same text. */
  specifierLike(specifier: ts.StringLiteralLike): ts.Node {
    const { parent } = specifier;
    if (!this.syntax.is(parent, "ImportDeclaration", "ExportDeclaration") || parent.attributes) return specifier;
    const { fileName } = specifier.getSourceFile();
    const key = `${folderOf(fileName)}\0${fileName.slice(fileName.lastIndexOf("."))}\0${specifier.text}`;
    if (!this.#specifiers.has(key)) this.#specifiers.set(key, specifier);
    return this.#specifiers.get(key)!;
  }

  moduleAt(specifier: ts.StringLiteralLike): NativeSymbol | undefined {
    return this.ask.moduleAt(this.specifierLike(specifier));
  }

  fileOf(module: NativeSymbol): ts.SourceFile | undefined {
    if (!this.#files.has(module)) {
      const handle = module.declarations.find(({ kind }) => kind === this.native.SyntaxKind.SourceFile);
      this.#files.set(module, handle?.resolve() as ts.SourceFile | undefined);
    }
    return this.#files.get(module);
  }

  /** The name to ask about for a binding: that of the declaration itself, or else of the first import of the same export. */
  nameFor(binding: ts.Node): ts.Node {
    if (!this.#names.has(binding)) this.#names.set(binding, this.#nameFor(binding as ts.ImportSpecifier));
    return this.#names.get(binding)!;
  }

  #nameFor(binding: ts.ImportSpecifier): ts.Node {
    if (!this.syntax.is(binding, "ImportSpecifier")) return (binding as ts.ClassDeclaration).name!;
    const { text } = binding.propertyName ?? binding.name;
    const specifier = (binding.parent.parent.parent as ts.ImportDeclaration).moduleSpecifier;
    // What `default` is depends on the format of the importer.
    const module = text !== "default" && this.syntax.isString(specifier) && this.moduleAt(specifier);
    if (!module) return binding.name;
    const file = this.fileOf(module);
    const declaration = file && this.scopes.exported(file, text);
    if (declaration) return (declaration as ts.ClassDeclaration).name!;
    if (!this.#imports.has(module)) this.#imports.set(module, new Map());
    const names = this.#imports.get(module)!;
    if (!names.has(text)) names.set(text, binding.name);
    return names.get(text)!;
  }

  #boundSymbol(node: ts.Node): NativeSymbol | undefined {
    if (!this.#symbols.has(node)) this.#symbols.set(node, this.#resolve(node));
    return this.#symbols.get(node);
  }

  #resolve(node: ts.Node): NativeSymbol | undefined {
    const { syntax } = this;
    const binding = this.scopes.bindingOf(node);
    const symbol = binding && this.ask.symbolAt(this.nameFor(binding));
    if (!symbol || node.parent === binding) return symbol;
    // A type and a value may have one name: the one is imported, and the other is global.
    const { Type, Value } = this.native.SymbolFlags;
    const meaning = syntax.is(node.parent, "TypeReference")
      ? Type
      : syntax.is(node.parent, "ExpressionWithTypeArguments")
        ? this.#heritageMeaning(node.parent)
        : Value;
    return symbol.flags & meaning ? symbol : undefined;
  }

  #heritageMeaning({ parent }: ts.Node): number {
    const { syntax } = this;
    const isType =
      syntax.is(parent, "HeritageClause") &&
      (parent.token === syntax.kinds.ImplementsKeyword || !syntax.isClass(parent.parent));
    return this.native.SymbolFlags[isType ? "Type" : "Value"];
  }

  symbolAt(node: ts.Node): NativeSymbol | undefined {
    return this.#boundSymbol(node) ?? this.ask.symbolAt(node);
  }

  /** A class or an interface at the top level of a file, with no type parameters. */
  isSimpleType(symbol: NativeSymbol): boolean {
    const { Class, Interface } = this.native.SymbolFlags;
    const isSimple = (node: ts.Node): boolean =>
      this.syntax.is(node.parent, "SourceFile") && !(node as ts.ClassDeclaration).typeParameters;
    return (symbol.flags & (Class | Interface)) !== 0 && this.ask.declarations(symbol).every(isSimple);
  }

  /** The name in a type node that is nothing but a name. */
  bareName(node: ts.Node): ts.Node | undefined {
    const { syntax } = this;
    if (syntax.is(node, "TypeReference")) return node.typeArguments ? undefined : node.typeName;
    const bare = syntax.is(node, "ExpressionWithTypeArguments") && !node.typeArguments;
    return bare && this.#heritageMeaning(node) === this.native.SymbolFlags.Type ? node.expression : undefined;
  }

  /** The simple type that a type node only names. */
  simpleTypeAt(node: ts.Node): NativeSymbol | undefined {
    const name = this.bareName(node);
    const symbol = name && this.#boundSymbol(name);
    return symbol && this.isSimpleType(symbol) ? symbol : undefined;
  }

  typeOfNode(node: ts.Node): NativeType {
    const symbol = this.simpleTypeAt(node);
    return symbol ? this.ask.declaredType(symbol) : this.ask.typeOfNode(node);
  }

  typeAt(node: ts.Node): NativeType {
    const name = this.syntax.is(node, "ClassDeclaration") && this.syntax.is(node.parent, "SourceFile") && node.name;
    const symbol = name && this.ask.symbolAt(name);
    return symbol && this.isSimpleType(symbol) ? this.ask.declaredType(symbol) : this.ask.typeAt(node);
  }

  /** The constructor of a class that has no other, inherits none, and has a written type for each parameter. */
  plainConstructor(node: ts.Node): { declaration?: ts.ConstructorDeclaration } | undefined {
    const { syntax } = this;
    if (!syntax.is(node, "ClassDeclaration") || node.typeParameters || syntax.heritage(node, "ExtendsKeyword").length)
      return undefined;
    const constructors = node.members.filter((member): member is ts.ConstructorDeclaration =>
      syntax.is(member, "Constructor"),
    );
    const declaration = constructors.at(0);
    const isPlain = ({ name, type, questionToken, initializer, dotDotDotToken }: ts.ParameterDeclaration): boolean =>
      syntax.is(name, "Identifier") &&
      name.text !== "this" &&
      type !== undefined &&
      !questionToken &&
      !initializer &&
      !dotDotDotToken;
    return constructors.length < 2 && (declaration?.parameters.every(isPlain) ?? true) ? { declaration } : undefined;
  }

  constructorOf(type: NativeType): Signature | undefined {
    const view = this.ask.view(type);
    if (view.kind !== "classObject") return undefined;
    const symbol = rawSymbol(view.symbol);
    const [node, ...merged] = this.ask.declarations(symbol);
    const plain =
      !merged.length &&
      this.isSimpleType(symbol) &&
      /\.[cm]?tsx?$/.test(node.getSourceFile().fileName) &&
      this.plainConstructor(node);
    if (!plain) return undefined;
    const { declaration } = plain;
    return {
      declaration,
      typeParameters: () => [],
      parameters: () =>
        (declaration?.parameters ?? []).map((parameter) => ({
          name: (parameter.name as ts.Identifier).text,
          type: asType(this.typeOfNode(parameter.type!)),
          declaration: parameter,
        })),
      returns: () => asType(this.ask.declaredType(symbol)),
    };
  }
}
