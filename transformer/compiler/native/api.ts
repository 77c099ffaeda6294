// The part of TypeScript 7.1's API that typewire uses. It is declared here because this package compiles against 5.9.
// The compiler is another process: each `Remote` is a round trip, unless it is one of many in `Api.batch`.
import type ts from "typescript";

/** Work that asks the compiler's process. `Api.batch` runs many side by side, with one round trip for each step. */
export type Asking<Result> = Generator<unknown, Result, unknown>;

export interface Remote<Args extends unknown[], Result> {
  (...args: Args): Result;
  gen(...args: Args): Asking<Result>;
}

/** It can also be asked of a list, in one request. */
type ForMany<Key, Result> = Remote<[Key], Result> & ((keys: readonly Key[]) => Result[]);

export interface Handle {
  readonly kind: ts.SyntaxKind;
  readonly resolve: Remote<[], ts.Node | undefined>;
}

export interface NativeSymbol {
  readonly name: string;
  readonly flags: number;
  readonly declarations: readonly Handle[];
  readonly valueDeclaration: Handle | undefined;
}

export interface NativeSignature {
  readonly declaration: Handle | undefined;
  readonly getTypeParameters: Remote<[], readonly NativeType[]>;
  readonly getParameters: Remote<[], readonly NativeSymbol[]>;
  readonly getReturnType: Remote<[], NativeType>;
}

export interface NativeType {
  readonly flags: number;
  readonly objectFlags: number;
  readonly intrinsicName?: string;
  readonly value?: string | number | boolean | bigint;
  readonly elementFlags?: readonly number[];
  readonly readonly?: boolean;
  readonly getSymbol: Remote<[], NativeSymbol | undefined>;
  readonly getAliasSymbol: Remote<[], NativeSymbol | undefined>;
  readonly getAliasTypeArguments: Remote<[], readonly NativeType[]>;
  readonly getTarget: Remote<[], NativeType>;
  readonly getTypes: Remote<[], readonly NativeType[]>;
  readonly getTypeParameters: Remote<[], readonly NativeType[]>;
  readonly getOuterTypeParameters: Remote<[], readonly NativeType[]>;
  readonly getBaseTypes: Remote<[], readonly NativeType[] | undefined>;
  getDefault(): NativeType | undefined;
  getNonNullableType(): NativeType;
  getProperties(): readonly NativeSymbol[];
  getStringIndexType(): NativeType | undefined;
}

export interface NativeChecker {
  readonly getSymbolAtLocation: ForMany<ts.Node, NativeSymbol | undefined>;
  readonly getShorthandAssignmentValueSymbol: Remote<[ts.Node], NativeSymbol | undefined>;
  readonly getAliasedSymbol: Remote<[NativeSymbol], NativeSymbol>;
  readonly getExportSymbolOfSymbol: Remote<[NativeSymbol], NativeSymbol>;
  readonly getTypeAtLocation: ForMany<ts.Node, NativeType>;
  readonly getTypeFromTypeNode: Remote<[ts.Node], NativeType>;
  readonly getTypeOfSymbol: ForMany<NativeSymbol, NativeType>;
  readonly getDeclaredTypeOfSymbol: Remote<[NativeSymbol], NativeType>;
  readonly getTypeArguments: Remote<[NativeType], readonly NativeType[]>;
  readonly getSignaturesOfType: Remote<[NativeType, number], readonly NativeSignature[]>;
  readonly getExportsOfModule: Remote<[NativeSymbol], readonly NativeSymbol[]>;
  readonly getResolvedSignature: Remote<[ts.Node], NativeSignature | undefined>;
  getAwaitedType(type: NativeType): NativeType | undefined;
  isTypeAssignableTo(source: NativeType, target: NativeType): boolean;
  typeToString(type: NativeType): string;
}

export interface NativeDiagnostic {
  readonly fileName?: string;
  readonly pos: number;
  readonly end: number;
  readonly code: number;
  readonly category: number;
  readonly text: string;
  readonly messageChain?: readonly NativeDiagnostic[];
  readonly relatedInformation?: readonly NativeDiagnostic[];
}

export interface Metadata {
  readonly isDefaultLibrary: boolean;
  readonly isFromExternalLibrary: boolean;
  readonly impliedNodeFormat: number;
}

export interface EmitOutput {
  readonly emitSkipped: boolean;
  readonly diagnostics: readonly NativeDiagnostic[];
  readonly outputFiles: ReadonlyMap<string, { readonly text: string; readonly sourceFileName?: string }>;
}

export interface NativeProgram {
  readonly id: string;
  readonly getSourceFile: Remote<[string], ts.SourceFile | undefined>;
  readonly getSourceFileMetadata: Remote<[string], Metadata | undefined>;
  getRootFileNames(): readonly string[];
  getSourceFileNames(): readonly string[];
  getModeForUsageLocation(file: string, specifier: ts.StringLiteralLike): number;
  getCompilerOptions(): ts.CompilerOptions;
  getProject(): { readonly checker: NativeChecker };
  getSyntacticDiagnostics(file?: string): readonly NativeDiagnostic[];
  getProgramDiagnostics(): readonly NativeDiagnostic[];
  getGlobalDiagnostics(): readonly NativeDiagnostic[];
  getSemanticDiagnostics(files?: readonly string[]): readonly NativeDiagnostic[];
  getDeclarationDiagnostics(): readonly NativeDiagnostic[];
  /** Writes the files. */
  emit(only?: number): Omit<EmitOutput, "outputFiles">;
  emitToString(only?: number): EmitOutput;
  getDeclarationEmit(files: readonly string[]): EmitOutput;
  getJavaScriptEmit(files: readonly string[]): EmitOutput;
}

export interface ParsedConfig {
  readonly fileNames: readonly string[];
  readonly options: ts.CompilerOptions;
  readonly projectReferences?: readonly { readonly path: string }[];
  readonly raw?: Record<string, unknown>;
  readonly errors: readonly NativeDiagnostic[];
}

export interface ProgramRecipe {
  readonly rootFiles: readonly string[];
  readonly compilerOptions: object;
  readonly options?: Pick<ParsedConfig, "projectReferences">;
}

export interface SnapshotChanges {
  readonly openProjects?: readonly string[];
  readonly createPrograms?: readonly ProgramRecipe[];
  readonly fileNotifications?: { readonly changed?: readonly string[]; readonly invalidateAll?: boolean };
  readonly fileSystem?: object;
  readonly ensurePrograms?: true;
}

export interface Snapshot {
  readonly operation: { readonly createdPrograms?: readonly NativeProgram[] };
  getProgram(id: string): NativeProgram | undefined;
  getConfiguredProject(tsconfig: string): { readonly program: NativeProgram } | undefined;
  update(changes: SnapshotChanges): Snapshot;
  dispose(): void;
}

export interface Api {
  batch<Result>(...work: Asking<Result>[]): Result[];
  createSnapshot(changes: SnapshotChanges): Snapshot;
  createModuleResolver(options: object): {
    resolveModuleName(name: string, folder: string, mode: number): { resolvedModule?: { resolvedFileName: string } };
    dispose(): void;
  };
  parseConfigFile(file: string): ParsedConfig;
  parseJsonConfigFileContent(json: object, place: { configFileName: string }): ParsedConfig;
  parseCommandLine(args: readonly string[]): ParsedConfig;
  readConfigFile(file: string): { readonly config?: Record<string, unknown> };
  transpileModule(
    text: string,
    how: { fileName: string; compilerOptions: object; reportDiagnostics?: boolean },
  ): {
    readonly outputText: string;
    readonly sourceMapText?: string;
    readonly diagnostics?: readonly NativeDiagnostic[];
  };
  getCanonicalFileName(name: string): string;
  close(): void;
}

/** The enums have the names of the classic ones, and other numbers. */
type Enums = Pick<
  typeof ts,
  | "DiagnosticCategory"
  | "ElementFlags"
  | "JsxEmit"
  | "ModuleKind"
  | "ObjectFlags"
  | "SignatureKind"
  | "SymbolFlags"
  | "SyntaxKind"
  | "TypeFlags"
>;

/** What `typescript/sync`, `typescript/ast` and `typescript/fs` export. */
export interface Native extends Enums {
  readonly API: new (options: { cwd: string }) => Api;
  /** Runs work side by side, as a step of other work. */
  all<Result>(...work: Asking<Result>[]): Asking<Result[]>;
  readonly EmitOnly: { readonly All: number; readonly OnlyJs: number; readonly OnlyDts: number };
  sortAndDeduplicateDiagnostics(all: readonly NativeDiagnostic[]): readonly NativeDiagnostic[];
  createFileSystemLayer(files: readonly (readonly [path: string, text: string])[]): object;
}
