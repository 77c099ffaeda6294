// The adapter for the native compiler: TypeScript 7.1 and later.
import type ts from "typescript";
import { folderOf } from "../../model/source/paths";
import type { Disk } from "../classic";
import type { Compiler, Signature, Sym } from "../compiler";
import type { Api, Native, NativeChecker, NativeProgram, NativeSignature } from "./api";
import { forecastFor } from "./forecast";
import type { Asker, Forecast } from "./forecast";
import { probing } from "./probe";
import { inBatches, questionsFor } from "./questions";
import { Shortcuts } from "./shortcuts";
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

const LIBRARY_NAME = /\/lib\.([^/]*\.)?d\.ts$|\/@typescript\/lib-/;

/** These two are decoded anew at each use, and are used for each question. */
function pinned(file: ts.SourceFile): ts.SourceFile {
  if (Object.hasOwn(file, "fileName")) return file;
  const { fileName, path } = file as ts.SourceFile & { path: string };
  return Object.defineProperties(file, { fileName: { value: fileName }, path: { value: path } });
}

function emittedFiles({ api, program }: NativeProject, all: readonly string[]): ts.SourceFile[] {
  const roots = new Set(program.getRootFileNames());
  const names = all.filter((name) => !DECLARATION_OR_DATA.test(name));
  return inBatches(api, names, function* (name) {
    const isExternal = !roots.has(name) && (yield* program.getSourceFileMetadata.gen(name))!.isFromExternalLibrary;
    return isExternal ? undefined : yield* program.getSourceFile.gen(name);
  }).flatMap((file) => (file ? pinned(file) : []));
}

/** The format of a file follows from its folder and its extension. */
function formatQuestion({ native, program }: NativeProject, syntax: Syntax): Compiler["isCommonJs"] {
  const { CommonJS, Node16, NodeNext, Preserve } = native.ModuleKind;
  const { module } = program.getCompilerOptions();
  const known = new Map<string, boolean>();
  return (file) => {
    const { fileName } = file;
    if (module === Preserve) return syntax.isWrittenAsCommonJs(file);
    if (module === CommonJS) return !/\.m[jt]s$/.test(fileName);
    if (module === undefined || module < Node16 || module > NodeNext) return false;
    const key = `${folderOf(fileName)}/${fileName.slice(fileName.lastIndexOf("."))}`;
    if (!known.has(key)) known.set(key, program.getSourceFileMetadata(fileName)?.impliedNodeFormat === CommonJS);
    return known.get(key)!;
  };
}

function fileQuestions(project: NativeProject, names: readonly string[], shortcuts: Shortcuts, forecast: Forecast) {
  const { native, api, program, directory, disk, wiredOutputs } = project;
  const options = program.getCompilerOptions();
  const named = names.filter((name) => LIBRARY_NAME.test(name));
  const metadata = inBatches(api, named, program.getSourceFileMetadata.gen);
  const libraries = new Set(named.filter((_name, at) => metadata[at]!.isDefaultLibrary));
  const files = names.filter((name) => !libraries.has(name));
  return {
    directory,
    caseSensitive: disk.useCaseSensitiveFileNames(),
    settings: {
      strictNullChecks: options.strictNullChecks ?? options.strict ?? true,
      keepsImports: Boolean(options.verbatimModuleSyntax),
      emitDecoratorMetadata: Boolean(options.emitDecoratorMetadata),
      preservesJsx: options.jsx === native.JsxEmit.Preserve,
      emitsDeclarations: Boolean(options.declaration || options.composite),
    },
    optionsKey: JSON.stringify(options),
    wiredOutputs,
    files: () => files,
    fileAt: (path) => program.getSourceFile(path),
    pathOf: (file) => file.fileName,
    isDefaultLibrary: (file) => libraries.has(file.fileName),
    isModule: (file) => (file as { externalModuleIndicator?: unknown }).externalModuleIndicator !== undefined,
    importedFile(specifier) {
      forecast.imports(specifier.getSourceFile());
      const module = shortcuts.moduleAt(specifier);
      if (!module) project.unresolved(specifier);
      const file = module && shortcuts.fileOf(module);
      return file && pinned(file).fileName;
    },
    readFile: (path) => disk.readFile(path),
    fileExists: (path) => disk.fileExists(path),
    realPath: (path) => disk.realpath?.(path) ?? path,
  } satisfies Partial<Compiler>;
}

function symbolQuestions({ native }: NativeProject, { ask, shortcuts }: Asker, forecast: Forecast) {
  const { SymbolFlags } = native;
  return {
    symbolAt(node) {
      forecast.declarations(node.getSourceFile());
      return shortcuts.symbolAt(node) as Sym | undefined;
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

function typeQuestions({ native }: NativeProject, checker: NativeChecker, { ask, shortcuts }: Asker) {
  const signature = (item: NativeSignature): Signature => ({
    get declaration() {
      return item.declaration?.resolve() as ts.SignatureDeclaration | undefined;
    },
    typeParameters: () => asTypes(item.getTypeParameters()),
    parameters: () => ask.parameters(item),
    returns: () => asType(ask.returns(item)),
  });
  return {
    typeAt: (node) => asType(shortcuts.typeAt(node)),
    typeOfNode: (node) => asType(shortcuts.typeOfNode(node)),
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
      ask.typeOfSymbol.all(symbols);
      return symbols.map((symbol) => ({
        name: symbol.name,
        type: asType(ask.typeOfSymbol(symbol)),
        optional: (symbol.flags & native.SymbolFlags.Optional) !== 0,
        symbol: asSym(symbol),
      }));
    },
    stringIndexType(type) {
      const values = rawType(type).getStringIndexType();
      return values && asType(values);
    },
    signatures(type, kind) {
      const plain = kind === "construct" && shortcuts.constructorOf(rawType(type));
      return plain ? [plain] : ask[kind](rawType(type)).map(signature);
    },
    resolvedSignature(call) {
      const resolved = ask.resolved(call);
      return resolved && signature(resolved);
    },
    isAssignable: (source, target) => source === target || checker.isTypeAssignableTo(rawType(source), rawType(target)),
    typeText: (type) => checker.typeToString(rawType(type)),
  } satisfies Partial<Compiler>;
}

/** `whole` says that analysis may go through all of the program. */
export function nativeCompiler(project: NativeProject, whole = true): Compiler {
  const { native, api, program } = project;
  const { checker } = program.getProject();
  const ask = questionsFor(native, api, checker);
  const syntax = new Syntax(native.SyntaxKind);
  const asker = { api, syntax, ask, shortcuts: new Shortcuts(native, syntax, ask) };
  const names = program.getSourceFileNames();
  let files = whole ? emittedFiles(project, names) : undefined;
  const forecast = forecastFor(asker, files ?? []);
  const compiler: Compiler = {
    syntax,
    sourceFiles: () => (files ??= emittedFiles(project, names)),
    ...listingQuestions((tsconfig) => {
      const { fileNames, projectReferences } = api.parseConfigFile(tsconfig);
      return { roots: fileNames ?? [], references: referencedFiles(projectReferences) };
    }),
    projectAt: (tsconfig) => nativeCompiler(project.projectAt(tsconfig)),
    probe: probing(
      () => compiler,
      (texts) => nativeCompiler({ ...project, program: project.variant(texts) }, false),
    ),
    isCommonJs: formatQuestion(project, syntax),
    ...fileQuestions(project, names, asker.shortcuts, forecast),
    ...symbolQuestions(project, asker, forecast),
    ...typeQuestions(project, checker, asker),
  };
  return compiler;
}
