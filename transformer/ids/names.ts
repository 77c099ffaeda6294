// The id of a declaration: `package/module#Namespace.Name`, or the bare name of a global.
import type ts from "typescript";
import type { Compiler, Sym } from "../compiler/compiler";
import type { Syntax } from "../compiler/syntax";
import { declaresType } from "./declared-types";
import { escapePart } from "./module-paths";
import { Modules } from "./modules";

interface Place {
  /** The names from the outermost container to the declaration itself. */
  readonly path: string;
  /** The first of them. */
  readonly top: string;
  /** The `declare module "x"` or `declare global` block that holds it. */
  readonly block?: ts.ModuleDeclaration;
}

function isGlobalBlock(node: ts.ModuleDeclaration): boolean {
  const keywords = node.getSourceFile().text.slice(node.getStart(), node.name.pos);
  return node.name.text === "global" && !/\b(namespace|module)\b/.test(keywords);
}

function placeOf(syntax: Syntax, declaration: ts.Node): Place | undefined {
  const isDefault = syntax.hasModifier(declaration, "DefaultKeyword");
  const own = syntax.givenName(declaration) ?? (isDefault ? "default" : undefined);
  if (own === undefined) return undefined;
  const names = [own];
  // A class expression that takes the name of its variable is not also inside that variable.
  let borrowed = syntax.nameOf(declaration) === undefined && !isDefault;
  let block: ts.ModuleDeclaration | undefined;
  for (let node = syntax.holderOf(declaration); node && !block; node = node.parent) {
    const name = syntax.nameOf(node);
    if (syntax.is(node, "ModuleDeclaration") && (syntax.isString(node.name) || isGlobalBlock(node))) block = node;
    else if (name !== undefined && borrowed) borrowed = false;
    else if (name !== undefined) names.unshift(name);
  }
  return { path: escapePart(names.join(".")), top: names[0], block };
}

/**
 * The names that a module's users write. With `export = e`, `e.Request` is just `Request` to them, and the `e` may change
 * between versions, as it has for Node's streams. It stays only if the module declares another `Request`.
 */
function publicPath(syntax: Syntax, module: ts.Node | undefined, { path, top }: Place): string {
  const [, inner] = path.split(".");
  if (inner === undefined || !syntax.isBlock(module)) return path;
  const exported = (node: ts.Node): boolean =>
    syntax.is(node, "ExportAssignment") && node.isExportEquals === true && node.expression.getText() === top;
  const clashes = (node: ts.Node): boolean => declaresType(syntax, node) && syntax.nameOf(node) === inner;
  return module.statements.some(exported) && !module.statements.some(clashes)
    ? path.slice(path.indexOf(".") + 1)
    : path;
}

export class Names {
  readonly modules: Modules;
  readonly #ids = new Map<Sym, string | undefined>();
  readonly #byPath = new Map<ts.SourceFile, Map<string, ts.Node[]>>();

  constructor(private readonly compiler: Compiler) {
    this.modules = new Modules(compiler);
  }

  /** The id of a class, interface, enum or alias, without type arguments. An anonymous class has none. */
  ofSymbol(symbol: Sym): string | undefined {
    if (!this.#ids.has(symbol)) {
      const declarations = this.compiler.declarationsOf(symbol).filter((node) => this.#declaresType(node));
      const original = declarations.find((node) => !this.#augments(node)) ?? declarations[0];
      this.#ids.set(symbol, original && this.ofDeclaration(original));
    }
    return this.#ids.get(symbol);
  }

  ofDeclaration(declaration: ts.Node): string | undefined {
    const { compiler } = this;
    const place = placeOf(compiler.syntax, declaration);
    if (!place) return undefined;
    const file = declaration.getSourceFile();
    const { path, top, block } = place;
    if (block) {
      if (!compiler.syntax.isString(block.name)) return path;
      return `${this.#blockModule(block.name)}#${publicPath(compiler.syntax, block.body, place)}`;
    }
    const ordinal = this.#ordinal(declaration, path);
    if (!compiler.isModule(file) && !/\.c?js$/.test(file.fileName)) return path + ordinal;
    const outer = this.modules.idOfName(file, top);
    const shown = this.modules.untraced.has(outer) ? path : publicPath(compiler.syntax, file, place);
    return (shown === path ? outer + path.slice(escapePart(top).length) : outer.replace(/#.*/, "#") + shown) + ordinal;
  }

  /** The module that `declare module "x"` declares or adds to. */
  #blockModule(name: ts.StringLiteralLike): string {
    const { compiler } = this;
    const module = compiler.symbolAt(name);
    const file = module && compiler.declarationsOf(module).find((node) => compiler.syntax.is(node, "SourceFile"));
    return file ? this.modules.idOf(file) : escapePart(name.text.replace(/^node:/, ""));
  }

  #declaresType(node: ts.Node): boolean {
    const { syntax } = this.compiler;
    return declaresType(syntax, node) || syntax.is(node, "EnumMember");
  }

  /** It adds to a declaration that another file made. */
  #augments(declaration: ts.Node): boolean {
    const { compiler } = this;
    return compiler.isModule(declaration.getSourceFile()) && placeOf(compiler.syntax, declaration)?.block !== undefined;
  }

  /** Tells apart the types of one file that have the same path, as those of two blocks or two callbacks do. */
  #ordinal(declaration: ts.Node, path: string): string {
    const file = declaration.getSourceFile();
    if (this.compiler.syntax.holderOf(declaration) === file || file.isDeclarationFile) return "";
    const rivals = this.#declarations(file).get(path) ?? [];
    if (rivals.length < 2) return "";
    const identity = (node: ts.Node): unknown => {
      const { name } = node as ts.NamedDeclaration;
      return (name && this.compiler.symbolAt(name)) ?? node;
    };
    const ordered = [...rivals.filter((node) => node.parent === file), ...rivals];
    const index = [...new Set(ordered.map(identity))].indexOf(identity(declaration));
    return index > 0 ? `~${index}` : "";
  }

  #declarations(file: ts.SourceFile): Map<string, ts.Node[]> {
    const known = this.#byPath.get(file);
    if (known) return known;
    const byPath = new Map<string, ts.Node[]>();
    this.compiler.syntax.walk(file, (node) => {
      const place = this.#declaresType(node) ? placeOf(this.compiler.syntax, node) : undefined;
      if (place && !place.block) byPath.set(place.path, [...(byPath.get(place.path) ?? []), node]);
    });
    this.#byPath.set(file, byPath);
    return byPath;
  }
}
