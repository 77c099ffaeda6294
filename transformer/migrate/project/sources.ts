// Finds the files to migrate: those of the tsconfig and its references, and those beside them that share their code.
import { existsSync, readdirSync, statSync } from "node:fs";
import path from "node:path";
import type TS from "typescript";
import { CannotMigrate, ts } from "./compiler";
import { ignoredPaths } from "./git";

export interface Sources {
  /** The folder of the nearest package.json. */
  readonly folder: string;
  readonly options: TS.CompilerOptions;
  readonly roots: readonly string[];
  /** The package's files that import the library, but that no import connects to the tsconfig's. */
  readonly unconnected: readonly string[];
  /** Whether a compiler wrote a file. Such a file is never edited, even if a source imports it. */
  isCompiled(file: string): boolean;
}

const withSlashes = (file: string): string => file.replaceAll("\\", "/");

function above(folder: string, name: string): string | undefined {
  if (existsSync(path.join(folder, name))) return folder;
  return folder === path.dirname(folder) ? undefined : above(path.dirname(folder), name);
}

/** As tsc does: `given` is a file or its folder, and with none the search goes up from the current folder. */
export function findTsconfig(given: string | undefined): string {
  const named = given === undefined ? above(process.cwd(), "tsconfig.json") : path.resolve(given);
  if (!named) throw new CannotMigrate(`There is no tsconfig.json in ${process.cwd()} or in a folder above it.`);
  const isFolder = statSync(named, { throwIfNoEntry: false })?.isDirectory();
  const file = isFolder ? path.join(named, "tsconfig.json") : named;
  if (!existsSync(file)) throw new CannotMigrate(`There is no tsconfig file at ${file}.`);
  return file;
}

/** A tsconfig and all that it refers to. */
function readConfigs(tsconfig: string, found = new Map<string, TS.ParsedCommandLine>()): TS.ParsedCommandLine[] {
  const refuse = ({ messageText }: TS.Diagnostic): never => {
    throw new CannotMigrate(`${tsconfig} cannot be read: ${ts.flattenDiagnosticMessageText(messageText, " ")}`);
  };
  if (!found.has(tsconfig)) {
    const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: refuse };
    const config = ts.getParsedCommandLineOfConfigFile(tsconfig, undefined, host)!;
    ts.getConfigFileParsingDiagnostics(config).forEach(refuse);
    found.set(tsconfig, config);
    for (const reference of config.projectReferences ?? []) readConfigs(findTsconfig(reference.path), found);
  }
  return [...found.values()];
}

/** The source files of a package, less its output, what git ignores, and the packages inside it. */
function filesOfPackage(root: string, outputs: readonly string[]): string[] {
  const ignored = ignoredPaths(root);
  const list = (folder: string): string[] =>
    readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
      const file = `${folder}/${entry.name}`;
      const relative = file.slice(root.length + 1);
      if (entry.name.startsWith(".") || ignored.has(relative) || ignored.has(`${relative}/`)) return [];
      if (!entry.isDirectory()) return entry.isFile() && /(?<!\.d)\.([cm]?[jt]s|[jt]sx)$/.test(file) ? file : [];
      const isForeign = entry.name === "node_modules" || outputs.includes(file) || existsSync(`${file}/package.json`);
      return isForeign ? [] : list(file);
    });
  return list(root).sort();
}

/** What compilers and bundlers leave in their output: a link to a source map, a module's mark, a decorator's helper. */
const COMPILER_MARKS =
  /^\/\/# sourceMappingURL=|^Object\.defineProperty\(exports, "__esModule"|^(var|function) (__decorate|__decorateClass|__esDecorate|__toCommonJS|_ts_decorate)\b/m;

/** Whether JavaScript lies beside its source or bears a compiler's mark. */
function looksCompiled(file: string): boolean {
  const sources = [file.replace(/\.([cm]?)jsx?$/, ".$1ts"), file.replace(/\.[cm]?jsx?$/, ".tsx")];
  return sources.some((source) => existsSync(source)) || COMPILER_MARKS.test(ts.sys.readFile(file) ?? "");
}

function specifiersIn(file: string): string[] {
  return ts.preProcessFile(ts.sys.readFile(file) ?? "", true, true).importedFiles.map(({ fileName }) => fileName);
}

/** `listed`, and the files that a chain of imports, in either direction, connects to one of those. */
function connectedTo(listed: ReadonlySet<string>, imports: ReadonlyMap<string, readonly string[]>): Set<string> {
  const neighbours = new Map([...imports.keys()].map((file) => [file, new Set<string>()]));
  for (const [file, targets] of imports) {
    for (const target of targets.filter((item) => neighbours.has(item))) {
      neighbours.get(file)!.add(target);
      neighbours.get(target)!.add(file);
    }
  }
  const connected = new Set(listed);
  for (const file of connected) for (const neighbour of neighbours.get(file)!) connected.add(neighbour);
  return connected;
}

/** A tsconfig often leaves out the tests and scripts, which use the same container. They are migrated with the rest. */
export function findSources(tsconfig: string, packages: readonly string[]): Sources {
  const configs = readConfigs(withSlashes(ts.sys.realpath!(tsconfig)));
  const { options } = configs.find((config) => config.fileNames.length) ?? configs[0];
  const home = ts.sys.realpath!(path.dirname(tsconfig));
  const folder = withSlashes(above(home, "package.json") ?? home);
  const listed = new Set(configs.flatMap((config) => config.fileNames));
  const outputs = configs.flatMap((config) => config.options.outDir ?? []);

  const isJavaScript = (file: string): boolean => /\.[cm]?jsx?$/.test(file);
  const isInOutput = (file: string): boolean =>
    !listed.has(file) && outputs.some((output) => file.startsWith(`${output}/`));
  const isCompiled = (file: string): boolean => isJavaScript(file) && (isInOutput(file) || looksCompiled(file));
  const others = filesOfPackage(folder, outputs).filter((file) => !listed.has(file) && !isCompiled(file));

  const cache = ts.createModuleResolutionCache(folder, (name) => name, options);
  const importsOf = (file: string): string[] =>
    specifiersIn(file).flatMap(
      (name) => ts.resolveModuleName(name, file, options, ts.sys, cache).resolvedModule?.resolvedFileName ?? [],
    );
  const connected = connectedTo(listed, new Map([...listed, ...others].map((file) => [file, importsOf(file)])));
  const usesLibrary = (file: string): boolean => specifiersIn(file).some((name) => packages.includes(name));
  const beside = others.filter((file) => connected.has(file) && (!isJavaScript(file) || usesLibrary(file)));
  const unconnected = others.filter((file) => !connected.has(file) && usesLibrary(file));
  return { folder, options, roots: [...listed, ...beside], unconnected, isCompiled };
}
