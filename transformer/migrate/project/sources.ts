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

/** A tsconfig often leaves out the tests and scripts, which use the same container. They are migrated with the rest. */
export function findSources(tsconfig: string, packages: readonly string[]): Sources {
  const configs = readConfigs(withSlashes(ts.sys.realpath!(tsconfig)));
  const { options } = configs.find((config) => config.fileNames.length) ?? configs[0];
  const home = ts.sys.realpath!(path.dirname(tsconfig));
  const folder = withSlashes(above(home, "package.json") ?? home);
  const listed = new Set(configs.flatMap((config) => config.fileNames));
  const outputs = configs.flatMap((config) => config.options.outDir ?? []);

  const sharesCode = (file: string): boolean => {
    const isTypeScript = /\.[cm]?tsx?$/.test(file);
    // JavaScript that was emitted beside its source is no source.
    if (!isTypeScript && existsSync(file.replace(/\.([cm]?)js(x?)$/, ".$1ts$2"))) return false;
    return ts.preProcessFile(ts.sys.readFile(file) ?? "", true, true).importedFiles.some(({ fileName }) => {
      if (packages.includes(fileName)) return true;
      const target = isTypeScript && ts.resolveModuleName(fileName, file, options, ts.sys).resolvedModule;
      return target && listed.has(target.resolvedFileName);
    });
  };
  const beside = filesOfPackage(folder, outputs).filter((file) => !listed.has(file) && sharesCode(file));
  return { folder, options, roots: [...listed, ...beside] };
}
