// Which file an import names, for a host that resolves imports itself. The project's own compiler answers, so
// `paths`, `rootDirs`, `#imports` and a package's own name mean at run time what they meant to the type check.
import { realpathSync } from "node:fs";
import { isBuiltin } from "node:module";
import path from "node:path";
import type ts from "typescript";
import type { Api } from "../compiler/native/api";
import { folderOf, isRelative, withSlashes } from "../model/source/paths";
import type { ModuleFormat, ProjectConfig } from "./engine";
import { kindOf } from "./files/disk";
import { loadCompiler } from "./toolchain";

/** These have the same numbers in every compiler. */
const MODES = { commonjs: 1, module: 99 } as const;
const NODE_NEXT = { module: 199, moduleResolution: 99 } as const;

type Found = Pick<ts.ResolvedModule, "resolvedFileName" | "isExternalLibraryImport">;

/** What resolution reads of a tsconfig. */
export type Resolving = Pick<ProjectConfig, "path" | "options">;

interface Asker {
  ask(specifier: string, importer: string, options: object, format: ModuleFormat): Found | undefined;
  close(): void;
}

function askerFor(folder: string): Asker {
  const compiler = loadCompiler(folder);
  if ("api" in compiler) {
    const { api } = compiler;
    return {
      ask: (specifier, importer, options, format) =>
        api.resolveModuleName(specifier, importer, { ...options }, api.sys, undefined, undefined, MODES[format])
          .resolvedModule,
      close() {},
    };
  }
  const api: Api = new compiler.native.API({ cwd: folder });
  return {
    ask(specifier, importer, options, format) {
      const resolver = api.createModuleResolver(options);
      try {
        return resolver.resolveModuleName(specifier, folderOf(importer), MODES[format]).resolvedModule;
      } finally {
        resolver.dispose();
      }
    },
    close: () => api.close(),
  };
}

/** The file that runs where the compiler reads `file`: itself, or the JavaScript beside a declaration file. */
function runnable(file: string): string | undefined {
  const code = file.replace(/\.d\.([cm]?)ts$/, ".$1js").replace(/\.d(\.\w+)\.ts$/, "$1");
  return kindOf(code) === "file" ? realpathSync(code) : undefined;
}

const isInstalled = (file: string): boolean => /[\\/]node_modules[\\/]/.test(file);

export class ImportResolver {
  readonly #askers = new Map<string, Asker>();
  readonly #answers = new Map<string, string | undefined>();

  /** `conditions` are those of `exports` and `imports` that the host has beyond the compiler's. */
  constructor(private readonly conditions: readonly string[] = []) {}

  #find(specifier: string, importer: string, config: Resolving, format: ModuleFormat): string | undefined {
    const folder = folderOf(config.path);
    if (!this.#askers.has(folder)) this.#askers.set(folder, askerFor(folder));
    const { ask } = this.#askers.get(folder)!;
    const customConditions = [...((config.options.customConditions ?? []) as string[]), ...this.conditions];
    const options = { ...config.options, customConditions, traceResolution: false };
    const relative = isRelative(specifier);
    // Where the options allow less than `require` does, such as no import without an extension, the file still runs.
    const found =
      ask(specifier, importer, options, format) ??
      (relative || specifier.startsWith("#") || config.options.paths || config.options.baseUrl
        ? ask(specifier, importer, { ...options, ...NODE_NEXT }, "commonjs")
        : undefined);
    if (!found) return undefined;
    // An installed package runs what its package.json gives the host, whatever it gives the compiler.
    const foreign = found.isExternalLibraryImport || isInstalled(found.resolvedFileName);
    return foreign && !(relative && isInstalled(importer)) ? undefined : runnable(found.resolvedFileName);
  }

  /** The path of the file that an import names. There is none where the host's own rules apply, as for a package. */
  resolve(specifier: string, importer: string, config: Resolving, format: ModuleFormat): string | undefined {
    if (isBuiltin(specifier)) return undefined;
    const key = [config.path, path.dirname(importer), specifier, format].join("\0");
    if (!this.#answers.has(key)) this.#answers.set(key, this.#find(specifier, withSlashes(importer), config, format));
    return this.#answers.get(key);
  }

  /** Files may have come or gone. */
  refresh(): void {
    this.#answers.clear();
  }

  close(): void {
    for (const asker of this.#askers.values()) asker.close();
    this.#askers.clear();
    this.refresh();
  }
}
