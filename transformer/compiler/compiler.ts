// The questions that analysis asks of a compiler. One adapter answers them for TypeScript 4.9 to 6, one for 7.
// Syntax trees pass through as they are; types and symbols are opaque, and equal only when they are identical.
import type ts from "typescript";
import type { Syntax } from "./syntax";

declare const brand: unique symbol;

export interface Type {
  readonly [brand]: "type";
}

export interface Sym {
  readonly [brand]: "symbol";
}

export interface TupleElement {
  readonly type: Type;
  readonly form: "required" | "optional" | "rest";
}

/** A class or an interface, with its type arguments. */
export interface NamedView {
  readonly kind: "named";
  readonly symbol: Sym;
  /** The type as it is declared, in terms of `parameters`. */
  readonly declared: Type;
  /** Those of the generic functions around it, then its own. */
  readonly parameters: readonly Type[];
  readonly arguments: readonly Type[];
  /** How many of the parameters are not its own. */
  readonly outer: number;
}

export type TypeView =
  /** A keyword type. `error` is the type of something that the compiler has already reported. */
  | { readonly kind: "intrinsic"; readonly name: string }
  | { readonly kind: "literal"; readonly value: string | number | boolean | bigint }
  /** An enum, or with `value` one of its members. The only member of an enum is the enum. */
  | { readonly kind: "enum"; readonly symbol: Sym; readonly value?: string | number }
  | NamedView
  | { readonly kind: "tuple"; readonly elements: readonly TupleElement[]; readonly readonly: boolean }
  | { readonly kind: "union" | "intersection"; readonly members: readonly Type[] }
  /** `typeof SomeClass`. */
  | { readonly kind: "classObject"; readonly symbol: Sym }
  /** A template literal or `Uppercase<string>`. */
  | { readonly kind: "pattern" }
  | { readonly kind: "parameter" }
  /** A conditional, `keyof` or indexed type that waits for a type argument. */
  | { readonly kind: "generic" }
  | { readonly kind: "anonymous" };

export interface Parameter {
  readonly name: string;
  readonly type: Type;
  readonly declaration: ts.ParameterDeclaration | undefined;
}

export interface Signature {
  readonly declaration: ts.SignatureDeclaration | undefined;
  /** Its own, or for the constructor of a generic class those of the class. */
  typeParameters(): readonly Type[];
  /** With type arguments substituted, and without `this`. */
  parameters(): readonly Parameter[];
  returns(): Type;
}

export interface Property {
  readonly name: string;
  readonly type: Type;
  readonly optional: boolean;
  readonly symbol: Sym;
}

/** Gives the bases of some generic classes and interfaces, with their type arguments put in by the checker. */
export interface Probe {
  /** Its types are those of this compiler, which may have a program of its own. */
  readonly compiler: Compiler;
  /** The same node in that program. */
  readonly nodeFor: (node: ts.Node) => ts.Node;
  /** Nothing for a type whose declaration is not probed. */
  basesOf(type: Type): readonly { readonly type: Type; readonly node: ts.Node }[] | undefined;
}

/** What a tsconfig file lists. */
export interface Listing {
  readonly roots: readonly string[];
  /** The tsconfig files of the projects that it refers to. */
  readonly references: readonly string[];
}

export interface Settings {
  readonly strictNullChecks: boolean;
  /** An import stays in the output even if none of its names is used as a value. */
  readonly keepsImports: boolean;
  readonly emitDecoratorMetadata: boolean;
  /** A .tsx file is emitted as .jsx. */
  readonly preservesJsx: boolean;
  /** The options ask for declaration files. */
  readonly emitsDeclarations: boolean;
  /** Under `outFile`, the name of each source file's module in the bundle, by path. */
  readonly moduleNames?: Readonly<Record<string, string>>;
}

export interface Compiler {
  readonly syntax: Syntax;
  /** The folder of the tsconfig file. This and all other paths are absolute, with forward slashes. */
  readonly directory: string;
  readonly caseSensitive: boolean;
  readonly settings: Settings;
  /** Equal for two programs only if their compiler options are. */
  readonly optionsKey: string;
  /** Where the referenced projects that list typewire's plugin write their declarations, if the adapter can tell. */
  readonly wiredOutputs?: readonly string[];

  /** The files that the project emits. */
  sourceFiles(): readonly ts.SourceFile[];
  /** The paths of all files of the program but the default libraries. */
  files(): readonly string[];
  fileAt(path: string): ts.SourceFile | undefined;
  pathOf(file: ts.SourceFile): string;
  isDefaultLibrary(file: ts.SourceFile): boolean;
  isModule(file: ts.SourceFile): boolean;
  /** The file is certain to be emitted as CommonJS. */
  isCommonJs(file: ts.SourceFile): boolean;
  /** The path of the file that an import, export or `import()` names. */
  importedFile(specifier: ts.StringLiteralLike): string | undefined;
  /** It is in a component's instance script: written at the top level, but run for each instance as a function's body is. */
  runsLater?(node: ts.Node): boolean;
  readFile(path: string): string | undefined;
  fileExists(path: string): boolean;
  /** The path with its symbolic links followed. */
  realPath(path: string): string;
  listingOf(tsconfig: string): Listing;
  /** One of the listings that it has given is no longer so. */
  listingsChanged(): boolean;
  /** The program of another project, for analysis only. */
  projectAt(tsconfig: string): Compiler;

  /** What a name or a property access refers to, through all imports and re-exports. */
  symbolAt(node: ts.Node): Sym | undefined;
  declarationsOf(symbol: Sym): readonly ts.Declaration[];
  /** It exists at run time: it is no mere type and no `const enum`. */
  isValue(symbol: Sym): boolean;
  /** What a module exports, by exported name, through all re-exports. */
  exportsOf(file: ts.SourceFile): ReadonlyMap<string, Sym>;
  /** The own type parameters of a class, an interface or a type alias. */
  typeParametersOf(symbol: Sym): readonly { readonly type: Type; readonly default: Type | undefined }[];

  /** The type of an expression, or the type that a class declaration declares. */
  typeAt(node: ts.Node): Type;
  typeOfNode(node: ts.TypeNode): Type;
  /** The type of a value as it is declared, with no narrowing. */
  typeOfSymbol(symbol: Sym): Type;
  /** The type that a class, an interface or a type alias declares. */
  declaredType(symbol: Sym): Type;

  view(type: Type): TypeView;
  /** The alias under which the checker remembers a type. */
  aliasOf(type: Type): { readonly symbol: Sym; readonly arguments: readonly Type[] } | undefined;
  nonNullable(type: Type): Type;
  /** What a type parameter extends. */
  constraintOf(parameter: Type): Type | undefined;
  /** What a declared class or interface extends. */
  baseTypes(declared: Type): readonly Type[];
  /** On TypeScript 7 this can cost a new program. */
  probe(declarations: readonly ts.Declaration[]): Probe;
  /** What `await` gives. */
  awaited(type: Type): Type;
  properties(type: Type): readonly Property[];
  /** The type of the values under a `string` index signature. */
  stringIndexType(type: Type): Type | undefined;
  signatures(type: Type, kind: "call" | "construct"): readonly Signature[];
  resolvedSignature(call: ts.CallExpression): Signature | undefined;
  isAssignable(source: Type, target: Type): boolean;
  /** For messages only: it differs between compilers. */
  typeText(type: Type): string;
}
