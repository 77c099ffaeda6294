// The projects of this thread: a TypeScript file as JavaScript, and the files that its imports name.
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { folderOf } from "../../model/source/paths";
import type { ModuleFormat, ProjectConfig } from "../../session/engine";
import { findTsconfig } from "../../session/files/tsconfig";
import { ImportResolver } from "../../session/import-resolver";
import { Projects } from "../../session/projects";
import { withInlineMap } from "../../session/source-maps";
import { loadToolchain } from "../../session/toolchain";

export const tsconfig = process.env.TYPEWIRE_TSCONFIG || undefined;

const projects = new Projects({ tsconfig, target: { importsSources: true } });
/** For the files that only their syntax makes ES modules, where the compiler would make them CommonJS. */
const asModules = new Projects({ tsconfig, target: { importsSources: true, esModule: true } });

/** `node`, and those of `--conditions`. */
function conditions(): string[] {
  const flags = [...process.execArgv, process.env.NODE_OPTIONS ?? ""].join(" ");
  return ["node", ...[...flags.matchAll(/(?:^|\s)(?:--conditions|-C)[= ]+"?([^\s"]+)/g)].map(([, name]) => name)];
}

const resolver = new ImportResolver(conditions());
const configs = new Map<string, ProjectConfig>();

/** A file of no project is resolved under the nearest tsconfig. */
function configOf(file: string): ProjectConfig {
  if (!configs.has(file)) {
    const own = projects.find(file)?.session.config;
    configs.set(file, own ?? nearestConfig(file));
  }
  return configs.get(file)!;
}

function nearestConfig(file: string): ProjectConfig {
  let found: string;
  try {
    found = findTsconfig(tsconfig, tsconfig ? "." : path.dirname(file));
  } catch {
    found = findTsconfig(undefined, ".");
  }
  if (!configs.has(found)) {
    const toolchain = loadToolchain(folderOf(found));
    configs.set(found, toolchain.readConfig(found));
    toolchain.close();
  }
  return configs.get(found)!;
}

/** The file that an import of a TypeScript file names, unless that is for Node to say. */
export function importedFile(specifier: string, importer: string, format: ModuleFormat): string | undefined {
  return resolver.resolve(specifier, importer, configOf(importer), format);
}

/** The source that would be compiled to a file which is not there. */
export function sourceInPlaceOf(file: string): string | undefined {
  if (/[\\/]node_modules[\\/]/.test(file) || existsSync(file)) return undefined;
  const [, stem, format = ""] = /^(.*?)(?:\.([cm]?)js)?$/s.exec(file)!;
  return [`${stem}.${format}ts`, ...(format ? [] : [`${stem}.tsx`])].find((source) => existsSync(source));
}

/** JavaScript with its source map. `bySyntax` says that no package.json gives the format. A wiring error is thrown. */
export function compileTo(format: ModuleFormat, file: string, bySyntax = false): string {
  const text = readFileSync(file, "utf8");
  let served = projects.serveChecked(file, text);
  if (served && bySyntax && format === "module") {
    const { compiler } = served.session;
    if (compiler.isCommonJs(compiler.fileAt(served.path)!)) served = asModules.serve(file, text);
  }
  const { code, map } = served
    ? served.session.transpile(served.path, format)
    : projects.transpileAlone(file, text, format);
  return withInlineMap(code, { ...JSON.parse(map), sources: [pathToFileURL(file).href] });
}
