// The adapter for the native compiler: TypeScript 7.1 and later.
import type ts from "typescript";
import type { Disk } from "../classic";
import type { Compiler, Signature, Sym } from "../compiler";
import type { Api, Native, NativeChecker, NativeProgram, NativeSignature } from "./api";
import { forecastFor } from "./forecast";
import type { Forecast } from "./forecast";
import { probing } from "./probe";
import { inBatches, questionsFor } from "./questions";
import type { Questions } from "./questions";
import { asSym, asType, asTypes, rawSymbol, rawType } from "./view";
import { listingQuestions, referencedFiles } from "../listings";
import { Syntax } from "../syntax";

export interface NativeProject {
  readonly native: Native;
  readonly api: Api;
  readonly program: NativeProgram;
  /** The folder of the tsconfig file. */
  readonly directory: string;
  readonly disk: Disk;
  readonly wiredOutputs: readonly string[];
  /** The same program, with these texts in place of those of its files. */
  variant(texts: readonly (readonly [path: string, text: string])[]): NativeProgram;
  /** Another project, in the same process. */
  projectAt(tsconfig: string): NativeProject;
  /** Is told of an import that names no module. */
  unresolved(specifier: ts.StringLiteralLike): void;
}

const DECLARATION_OR_DATA = /\.d\.([^./]+\.)?[cm]?ts$|\.json$/;

function emittedFiles({ api, program }: NativeProject): ts.SourceFile[] {
  const names = program.getSourceFileNames().filter((name) => !DECLARATION_OR_DATA.test(name));
  return inBatches(api, names, function* (name) {
    const { isFromExternalLibrary } = (yield* program.getSourceFileMetadata.gen(name))!;
    return isFromExternalLibrary ? undefined : yield* program.getSourceFile.gen(name);
  }).filter((file) => file !== undefined);
}

function isCommonJs({ native, program }: NativeProject, file: ts.SourceFile): boolean {
  const { CommonJS, Node16, NodeNext } = native.ModuleKind;
  const { module } = program.getCompilerOptions();
  if (module === CommonJS) return !/\.m[jt]s$/.test(file.fileName);
  if (module === undefined || module < Node16 || module > NodeNext) return false;
  return program.getSourceFileMetadata(file.fileName)?.impliedNodeFormat === CommonJS;
}

function fileQuestions(project: NativeProject, ask: Questions, forecast: Forecast) {
  const { native, program, directory, disk, wiredOutputs } = project;
  const options = program.getCompilerOptions();
  const isDefaultLibrary = (name: string): boolean =>
    /\/lib\.([^/]*\.)?d\.ts$|\/@typescript\/lib-/.test(name) && program.getSourceFileMetadata(name)!.isDefaultLibrary;
  return {
    directory,
    caseSensitive: disk.useCaseSensitiveFileNames(),
    settings: {
      strictNullChecks: options.strictNullChecks ?? options.strict ?? true,
      keepsImports: Boolean(options.verbatimModuleSyntax),
      emitDecoratorMetadata: Boolean(options.emitDecoratorMetadata),
      preservesJsx: options.jsx === native.JsxEmit.Preserve,
    },
    optionsKey: JSON.stringify(options),
    wiredOutputs,
    files: () => program.getSourceFileNames().filter((name) => !isDefaultLibrary(name)),
    fileAt: (path) => program.getSourceFile(path),
    pathOf: (file) => file.fileName,
    isDefaultLibrary: (file) => isDefaultLibrary(file.fileName),
    isModule: (file) => (file as { externalModuleIndicator?: unknown }).externalModuleIndicator !== undefined,
    isCommonJs: (file) => isCommonJs(project, file),
    importedFile(specifier) {
      forecast.imports(specifier.getSourceFile());
      const module = ask.moduleAt(specifier);
      if (!module) project.unresolved(specifier);
      const handle = module?.declarations.find(({ kind }) => kind === native.SyntaxKind.SourceFile);
      return (handle?.resolve() as ts.SourceFile | undefined)?.fileName;
    },
    readFile: (path) => disk.readFile(path),
    fileExists: (path) => disk.fileExists(path),
    realPath: (path) => disk.realpath?.(path) ?? path,
  } satisfies Partial<Compiler>;
}

function symbolQuestions({ native }: NativeProject, ask: Questions, forecast: Forecast) {
  const { SymbolFlags } = native;
  return {
    symbolAt(node) {
      forecast.declarations(node.getSourceFile());
      return ask.symbolAt(node) as Sym | undefined;
    },
    declarationsOf: (symbol) => ask.declarations(rawSymbol(symbol)),
    isValue: (symbol) => (rawSymbol(symbol).flags & SymbolFlags.Value & ~SymbolFlags.ConstEnum) !== 0,
    exportsOf(file) {
      forecast.exports(file);
      return ask.exports(file);
    },
    typeParametersOf(symbol) {
      const declarations = ask.declarations(rawSymbol(symbol)) as readonly ts.ClassDeclaration[];
      return (declarations.find((node) => node.typeParameters)?.typeParameters ?? []).map((node) => {
        const type = ask.typeAt(node);
        const fallback = type.getDefault();
        return { type: asType(type), default: fallback && asType(fallback) };
      });
    },
  } satisfies Partial<Compiler>;
}

function typeQuestions({ native, api }: NativeProject, checker: NativeChecker, ask: Questions) {
  const signature = (item: NativeSignature): Signature => ({
    get declaration() {
      return item.declaration?.resolve() as ts.SignatureDeclaration | undefined;
    },
    typeParameters: () => asTypes(item.getTypeParameters()),
    parameters: () => ask.parameters(item),
    returns: () => asType(ask.returns(item)),
  });
  return {
    typeAt: (node) => asType(ask.typeAt(node)),
    typeOfNode: (node) => asType(ask.typeOfNode(node)),
    typeOfSymbol: (symbol) => asType(ask.typeOfSymbol(rawSymbol(symbol))),
    declaredType: (symbol) => asType(ask.declaredType(rawSymbol(symbol))),
    view: (type) => ask.view(rawType(type)),
    aliasOf(type) {
      const symbol = rawType(type).getAliasSymbol();
      return symbol && { symbol: asSym(symbol), arguments: asTypes(rawType(type).getAliasTypeArguments()) };
    },
    nonNullable: (type) => asType(rawType(type).getNonNullableType()),
    constraintOf(parameter) {
      const symbol = rawType(parameter).getSymbol();
      const [node] = symbol ? ask.declarations(symbol) : [];
      const written = (node as ts.TypeParameterDeclaration | undefined)?.constraint;
      return written && asType(ask.typeOfNode(written));
    },
    baseTypes: (declared) => asTypes(ask.baseTypes(rawType(declared))),
    awaited: (type) => asType(checker.getAwaitedType(rawType(type)) ?? rawType(type)),
    properties(type) {
      const symbols = rawType(type).getProperties();
      const types = inBatches(api, symbols, ask.typeOfSymbol.gen);
      return symbols.map((symbol, at) => ({
        name: symbol.name,
        type: asType(types[at]),
        optional: (symbol.flags & native.SymbolFlags.Optional) !== 0,
        symbol: asSym(symbol),
      }));
    },
    stringIndexType(type) {
      const values = rawType(type).getStringIndexType();
      return values && asType(values);
    },
    signatures: (type, kind) => ask[kind](rawType(type)).map(signature),
    resolvedSignature(call) {
      const resolved = checker.getResolvedSignature(call);
      return resolved && signature(resolved);
    },
    isAssignable: (source, target) => checker.isTypeAssignableTo(rawType(source), rawType(target)),
    typeText: (type) => checker.typeToString(rawType(type)),
  } satisfies Partial<Compiler>;
}

/** `whole` says that analysis may go through all of the program. */
export function nativeCompiler(project: NativeProject, whole = true): Compiler {
  const { native, api, program } = project;
  const { checker } = program.getProject();
  const ask = questionsFor(native, api, checker);
  const syntax = new Syntax(native.SyntaxKind);
  let files = whole ? emittedFiles(project) : undefined;
  const forecast = forecastFor(api, syntax, ask, files ?? []);
  const compiler: Compiler = {
    syntax,
    sourceFiles: () => (files ??= emittedFiles(project)),
    ...listingQuestions((tsconfig) => {
      const { fileNames, projectReferences } = api.parseConfigFile(tsconfig);
      return { roots: fileNames ?? [], references: referencedFiles(projectReferences) };
    }),
    projectAt: (tsconfig) => nativeCompiler(project.projectAt(tsconfig)),
    probe: probing(
      () => compiler,
      (texts) => nativeCompiler({ ...project, program: project.variant(texts) }, false),
    ),
    ...fileQuestions(project, ask, forecast),
    ...symbolQuestions(project, ask, forecast),
    ...typeQuestions(project, checker, ask),
  };
  return compiler;
}
