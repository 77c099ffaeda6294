// The adapter for the compilers that are written in JavaScript: TypeScript 4.9, 5 and 6.
import type ts from "typescript";
import { folderOf, relativePath, resolvePath, withSlashes } from "../../model/source/paths";
import { probeClassic } from "./probe";
import { programAt, readListing } from "./projects";
import { asSym, asType, asTypes, viewClassic } from "./view";
import type { TypeScript } from "./view";
import type { Compiler, Settings, Signature, Sym, Type } from "../compiler";
import { listingQuestions } from "../listings";
import { Syntax } from "../syntax";

export type { TypeScript };

/** The part of a compiler host that is used to read package.json files and manifests. */
export type Disk = Pick<ts.CompilerHost, "readFile" | "fileExists" | "realpath" | "useCaseSensitiveFileNames">;

const raw = (type: Type): ts.Type => type as unknown as ts.Type;
const rawSymbol = (symbol: Sym): ts.Symbol => symbol as unknown as ts.Symbol;

function settingsOf(api: TypeScript, options: ts.CompilerOptions): Settings {
  const strictByDefault = Number.parseInt(api.version) >= 6;
  return {
    strictNullChecks: options.strictNullChecks ?? options.strict ?? strictByDefault,
    keepsImports: Boolean(options.verbatimModuleSyntax || options.importsNotUsedAsValues),
    emitDecoratorMetadata: Boolean(options.emitDecoratorMetadata),
    preservesJsx: options.jsx === api.JsxEmit.Preserve,
    emitsDeclarations: Boolean(options.declaration || options.composite),
  };
}

function isCommonJs(api: TypeScript, syntax: Syntax, options: ts.CompilerOptions, file: ts.SourceFile): boolean {
  const { CommonJS, Node16, NodeNext, Preserve } = api.ModuleKind;
  const { module } = options;
  if (module !== undefined && module === Preserve) return syntax.isWrittenAsCommonJs(file);
  if (module === CommonJS) return !/\.m[jt]s$/.test(file.fileName);
  return module !== undefined && module >= Node16 && module <= NodeNext && file.impliedNodeFormat === CommonJS;
}

/** Where case does not matter, the compiler names a file as the first import of it does. Ids need the disk's spelling. */
function asOnDisk(disk: Disk, path: string): string {
  if (disk.useCaseSensitiveFileNames() || !disk.realpath) return path;
  const written = path.split("/");
  const real = withSlashes(disk.realpath(path)).split("/");
  // From the end, since a link may lead elsewhere. A drive letter stays: each tool has its own way with it.
  for (
    let back = 1;
    back < written.length && real.at(-back)?.toLowerCase() === written.at(-back)!.toLowerCase();
    back++
  ) {
    written[written.length - back] = real.at(-back)!;
  }
  return written.join("/");
}

function wiredOutputs(program: ts.Program): string[] {
  const references = new Set(program.getResolvedProjectReferences());
  for (const reference of references) reference?.references?.forEach((inner) => references.add(inner));
  return [...references].flatMap((reference) => {
    const { plugins, declarationDir, outDir } = reference?.commandLine.options ?? {};
    const wired = JSON.stringify(plugins ?? []).includes('"typewire/transformer"');
    return wired ? (declarationDir ?? outDir ?? []) : [];
  });
}

/** A file outlives its program under a watcher, and asking the disk for its spelling is slow. */
const paths = new WeakMap<ts.SourceFile, string>();

function fileQuestions(api: TypeScript, syntax: Syntax, program: ts.Program, disk: Disk) {
  const options = program.getCompilerOptions();
  const current = withSlashes(program.getCurrentDirectory());
  const pathOf = (file: ts.SourceFile): string => {
    if (!paths.has(file)) paths.set(file, asOnDisk(disk, resolvePath(current, file.fileName)));
    return paths.get(file)!;
  };
  const { configFilePath } = options;
  // An editor reads a referenced project from its sources. The method that says so is internal, and in 4.9 to 6.
  const { isSourceOfProjectReferenceRedirect } = program as {
    isSourceOfProjectReferenceRedirect?(name: string): boolean;
  };
  const foreign = (file: ts.SourceFile): boolean =>
    program.isSourceFileFromExternalLibrary(file) || Boolean(isSourceOfProjectReferenceRedirect?.(file.fileName));
  const emitted = (file: ts.SourceFile): boolean =>
    !file.isDeclarationFile && !foreign(file) && !file.fileName.endsWith(".json");
  const moduleNames = (): Record<string, string> => {
    const { getCommonSourceDirectory } = program as unknown as { getCommonSourceDirectory(): string };
    const root = resolvePath(current, getCommonSourceDirectory());
    const nameOf = (file: ts.SourceFile): string =>
      file.moduleName ?? relativePath(root, pathOf(file), disk.useCaseSensitiveFileNames()).replace(/\.\w+$/, "");
    return Object.fromEntries(
      program.getSourceFiles().flatMap((file) => (emitted(file) ? [[pathOf(file), nameOf(file)]] : [])),
    );
  };
  return {
    directory: typeof configFilePath === "string" ? folderOf(resolvePath(current, configFilePath)) : current,
    caseSensitive: disk.useCaseSensitiveFileNames(),
    settings: { ...settingsOf(api, options), ...(options.outFile && { moduleNames: moduleNames() }) },
    sourceFiles: () => program.getSourceFiles().filter(emitted),
    optionsKey: JSON.stringify(options),
    wiredOutputs: wiredOutputs(program).map((folder) => resolvePath(current, folder)),
    files: () =>
      program.getSourceFiles().flatMap((file) => (program.isSourceFileDefaultLibrary(file) ? [] : pathOf(file))),
    fileAt: (path) => program.getSourceFile(path),
    pathOf,
    isDefaultLibrary: (file) => program.isSourceFileDefaultLibrary(file),
    isModule: (file) => api.isExternalModule(file),
    isCommonJs: (file) => isCommonJs(api, syntax, options, file),
    importedFile(specifier) {
      const file = program.getTypeChecker().getSymbolAtLocation(specifier)?.declarations?.find(api.isSourceFile);
      return file && pathOf(file);
    },
    readFile: (path) => disk.readFile(path),
    fileExists: (path) => disk.fileExists(path),
    realPath: (path) => withSlashes(disk.realpath?.(path) ?? path),
  } satisfies Partial<Compiler>;
}

function symbolQuestions(api: TypeScript, checker: ts.TypeChecker) {
  const { SymbolFlags } = api;
  const target = (symbol: ts.Symbol): Sym =>
    asSym(
      symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : checker.getExportSymbolOfSymbol(symbol),
    );
  return {
    symbolAt(node) {
      const { parent } = node;
      const symbol = api.isShorthandPropertyAssignment(parent)
        ? checker.getShorthandAssignmentValueSymbol(parent)
        : checker.getSymbolAtLocation(node);
      return symbol && target(symbol);
    },
    declarationsOf: (symbol) => rawSymbol(symbol).declarations ?? [],
    isValue: (symbol) => (rawSymbol(symbol).flags & SymbolFlags.Value & ~SymbolFlags.ConstEnum) !== 0,
    exportsOf(file) {
      const module = checker.getSymbolAtLocation(file);
      return new Map((module ? checker.getExportsOfModule(module) : []).map((item) => [item.name, target(item)]));
    },
    typeParametersOf(symbol) {
      const generic = rawSymbol(symbol).declarations?.find((item) => (item as ts.ClassDeclaration).typeParameters);
      return ((generic as ts.ClassDeclaration | undefined)?.typeParameters ?? []).map((node) => {
        const type = checker.getTypeAtLocation(node);
        const fallback = checker.getDefaultFromTypeParameter(type);
        return { type: asType(type), default: fallback && asType(fallback) };
      });
    },
  } satisfies Partial<Compiler>;
}

/** Public since TypeScript 5.4, and present long before. */
interface Checker extends ts.TypeChecker {
  isTypeAssignableTo(source: ts.Type, target: ts.Type): boolean;
}

function typeQuestions(api: TypeScript, checker: Checker) {
  const typeOf = (symbol: ts.Symbol): Type => asType(checker.getTypeOfSymbol(symbol));
  const signature = (item: ts.Signature): Signature => ({
    declaration: item.declaration as ts.SignatureDeclaration | undefined,
    typeParameters: () => asTypes(item.typeParameters ?? []),
    parameters: () =>
      item.parameters.map((symbol) => {
        const node = symbol.valueDeclaration;
        return {
          name: symbol.name,
          type: typeOf(symbol),
          declaration: node && api.isParameter(node) ? node : undefined,
        };
      }),
    returns: () => asType(item.getReturnType()),
  });
  return {
    typeAt: (node) => asType(checker.getTypeAtLocation(node)),
    typeOfNode: (node) => asType(checker.getTypeFromTypeNode(node)),
    typeOfSymbol: (symbol) => typeOf(rawSymbol(symbol)),
    declaredType: (symbol) => asType(checker.getDeclaredTypeOfSymbol(rawSymbol(symbol))),
    view: (type) => viewClassic(api, checker, raw(type)),
    aliasOf(type) {
      const { aliasSymbol, aliasTypeArguments = [] } = raw(type);
      return aliasSymbol && { symbol: asSym(aliasSymbol), arguments: asTypes(aliasTypeArguments) };
    },
    nonNullable: (type) => asType(checker.getNonNullableType(raw(type))),
    constraintOf(parameter) {
      const [node] = raw(parameter).symbol?.declarations ?? [];
      const written = node && api.isTypeParameterDeclaration(node) ? node.constraint : undefined;
      return written && asType(checker.getTypeFromTypeNode(written));
    },
    baseTypes: (declared) => asTypes(checker.getBaseTypes(raw(declared) as ts.InterfaceType)),
    awaited: (type) => asType(checker.getAwaitedType(raw(type)) ?? raw(type)),
    properties: (type) =>
      checker.getPropertiesOfType(raw(type)).map((symbol) => ({
        name: symbol.name,
        type: typeOf(symbol),
        optional: (symbol.flags & api.SymbolFlags.Optional) !== 0,
        symbol: asSym(symbol),
      })),
    stringIndexType(type) {
      const values = raw(type).getStringIndexType();
      return values && asType(values);
    },
    signatures: (type, kind) =>
      checker.getSignaturesOfType(raw(type), api.SignatureKind[kind === "call" ? "Call" : "Construct"]).map(signature),
    resolvedSignature(call) {
      const resolved = checker.getResolvedSignature(call);
      return resolved && signature(resolved);
    },
    isAssignable: (source, target) => checker.isTypeAssignableTo(raw(source), raw(target)),
    typeText: (type) => checker.typeToString(raw(type)),
  } satisfies Partial<Compiler>;
}

export function classicCompiler(api: TypeScript, program: ts.Program, disk?: Disk): Compiler {
  const checker = program.getTypeChecker();
  const { sys } = api;
  const syntax = new Syntax(api.SyntaxKind);
  const compiler: Compiler = {
    syntax,
    ...listingQuestions((tsconfig) => readListing(api, tsconfig)),
    projectAt: (tsconfig) => classicCompiler(api, programAt(api, tsconfig), disk),
    probe: (declarations) => probeClassic(compiler, checker, declarations),
    ...fileQuestions(
      api,
      syntax,
      program,
      disk ?? { ...sys, useCaseSensitiveFileNames: () => sys.useCaseSensitiveFileNames },
    ),
    ...symbolQuestions(api, checker),
    ...typeQuestions(api, checker),
  };
  return compiler;
}
