// The projects of this thread: a TypeScript file as JavaScript, and the files that its imports name.
/* eslint-disable @typescript-eslint/no-require-imports -- a run from the cache loads none of the compiler's side */
import { existsSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { folderOf } from "../../model/source/paths";
import { CachedProjects } from "../../session/cache";
import type { ModuleFormat, Transpiled } from "../../session/engine";
import { findTsconfig } from "../../session/files/tsconfig";
import type * as ResolverModule from "../../session/import-resolver";
import type { Resolving } from "../../session/import-resolver";
import type * as SourceMapsModule from "../../session/source-maps";
import type * as ToolchainModule from "../../session/toolchain";

export const tsconfig = process.env.TYPEWIRE_TSCONFIG || undefined;

const cached = new CachedProjects({ tsconfig, target: { importsSources: true } });
/** For the files that only their syntax makes ES modules, where the compiler would make them CommonJS. */
const asModules = new CachedProjects({ tsconfig, target: { importsSources: true, esModule: true } });

/** `node`, and those of `--conditions`. */
function conditions(): string[] {
  const flags = [...process.execArgv, process.env.NODE_OPTIONS ?? ""].join(" ");
  return ["node", ...[...flags.matchAll(/(?:^|\s)(?:--conditions|-C)[= ]+"?([^\s"]+)/g)].map(([, name]) => name)];
}

const ownConditions = conditions();
let resolver: ResolverModule.ImportResolver | undefined;
const configs = new Map<string, Resolving>();

/** A file of no project is resolved under the nearest tsconfig. */
function configOf(file: string): Resolving {
  if (!configs.has(file)) {
    const own = cached.configOf(file) ?? cached.projects.find(file)?.session.config;
    configs.set(file, own ?? nearestConfig(file));
  }
  return configs.get(file)!;
}

function nearestConfig(file: string): Resolving {
  let found: string;
  try {
    found = findTsconfig(tsconfig, tsconfig ? "." : path.dirname(file));
  } catch {
    found = findTsconfig(undefined, ".");
  }
  if (!configs.has(found)) {
    const { loadToolchain } = require("../../session/toolchain") as typeof ToolchainModule;
    const toolchain = loadToolchain(folderOf(found));
    configs.set(found, toolchain.readConfig(found));
    toolchain.close();
  }
  return configs.get(found)!;
}

/** The file that an import of a TypeScript file names, unless that is for Node to say. */
export function importedFile(specifier: string, importer: string, format: ModuleFormat): string | undefined {
  if (isBuiltin(specifier)) return undefined;
  return cached.resolve(importer, [specifier, format, ...ownConditions], () => {
    resolver ??= new (require("../../session/import-resolver") as typeof ResolverModule).ImportResolver(ownConditions);
    return resolver.resolve(specifier, importer, configOf(importer), format);
  });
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
  const finish = ({ code, map }: Transpiled): string =>
    (require("../../session/source-maps") as typeof SourceMapsModule).withInlineMap(code, {
      ...JSON.parse(map),
      sources: [pathToFileURL(file).href],
    });
  const forcesModule = bySyntax && format === "module";
  const known = cached.known(file, text);
  if (known && !(forcesModule && known.commonJs)) return cached.transpile(file, known, format, finish);
  let served = cached.serveChecked(file, text);
  if (forcesModule && served?.session.isCommonJs(served.path)) served = asModules.projects.serve(file, text);
  return finish(
    served ? served.session.transpile(served.path, format) : cached.projects.transpileAlone(file, text, format),
  );
}
