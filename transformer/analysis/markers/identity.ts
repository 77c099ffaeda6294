// Markers are the functions and types of typewire that the compiler acts on. They are known by where they are declared,
// so it does not matter what they are called or how they were imported.
import type ts from "typescript";
import type { Compiler, Sym } from "../../compiler/compiler";
import type { Names } from "../../ids/names";

export interface Marker {
  readonly name: string;
  readonly entry: "main" | "testing" | "http" | "config";
  readonly generic: boolean;
}

export class Markers {
  readonly #bySymbol = new Map<Sym, Marker | undefined>();

  constructor(
    private readonly compiler: Compiler,
    private readonly names: Names,
  ) {}

  /** The function of typewire that an expression stands for. */
  at(expression: ts.Expression): Marker | undefined {
    const { syntax } = this.compiler;
    const node = syntax.unwrap(expression);
    const symbol = this.compiler.symbolAt(syntax.is(node, "ElementAccessExpression") ? node.argumentExpression : node);
    return symbol && this.of(symbol);
  }

  of(symbol: Sym): Marker | undefined {
    if (!this.#bySymbol.has(symbol)) this.#bySymbol.set(symbol, this.#resolve(symbol));
    return this.#bySymbol.get(symbol);
  }

  /** The name of one of typewire's own types. */
  typeName(symbol: Sym | undefined): string | undefined {
    const id = symbol && this.names.ofSymbol(symbol);
    return id?.startsWith("typewire#") ? id.slice("typewire#".length) : undefined;
  }

  #resolve(symbol: Sym): Marker | undefined {
    const { compiler } = this;
    const { syntax } = compiler;
    let declaration: ts.Node | undefined = compiler.declarationsOf(symbol)[0];
    if (syntax.isClass(declaration) || syntax.is(declaration, "MethodDeclaration", "MethodSignature")) return undefined;
    // A variable or a property that holds a marker has the marker's own signatures.
    if (!syntax.is(declaration, "FunctionDeclaration")) {
      declaration = compiler.signatures(compiler.typeOfSymbol(symbol), "call")[0]?.declaration;
    }
    if (!syntax.is(declaration, "FunctionDeclaration") || !declaration.name) return undefined;
    const file = declaration.getSourceFile();
    if (this.names.modules.idOf(file) !== "typewire") return undefined;
    const folder = /runtime\/(testing|http|config)\//.exec(this.names.modules.locate(file).path)?.[1];
    const entry = (folder ?? "main") as Marker["entry"];
    return { name: declaration.name.text, entry, generic: declaration.typeParameters !== undefined };
  }
}
