// `typewire/jest`: ts-jest with typewire's edits. ts-jest alone cannot be given them safely. Under `isolatedModules` it
// has no program, and its cache does not know that a new injectable changes the file that loads the container.
import { createHash } from "node:crypto";
import { createRequire } from "node:module";
import type ts from "typescript";
import { applyToTree } from "../../emit/apply-tree";
import { CachedProjects } from "../../session/cache";
import { refusal } from "../../session/set-up-error";
import { isOurTransformer } from "../../session/files/installed-names";
import type { ConfigSet, TransformOptions, TsJest } from "./ts-jest-api";

function loadTsJest(): TsJest {
  for (const require_ of [createRequire(`${process.cwd()}/`), require]) {
    try {
      require_.resolve("ts-jest");
    } catch {
      continue;
    }
    return require_("ts-jest") as TsJest;
  }
  throw refusal("typewire/jest runs on ts-jest, which is not installed.", "Run `npm install --save-dev ts-jest`.");
}

/** ts-jest shares one set of options among the transformers of a Jest project, so the projects go with that set. */
const projectsOf = new WeakMap<ConfigSet, CachedProjects>();

function addEdits(configs: ConfigSet): void {
  const { options } = configs.parsedTsConfig;
  const projects = new CachedProjects({
    cwd: configs.rootDir,
    tsconfig: options.configFilePath as string | undefined,
    target: { importsSources: true, esModule: configs.useESM },
  });
  projectsOf.set(configs, projects);
  // A compiler that ts-patch has patched would run the plugin as well.
  options.plugins = (options.plugins as { transform?: string }[] | undefined)?.filter(
    (entry) => !isOurTransformer(entry.transform, process.cwd()),
  ) as ts.PluginImport[] | undefined;
  const transformer: ts.TransformerFactory<ts.SourceFile> = (context) => (file) =>
    applyToTree(configs.compilerModule, context, file, projects.editsFor(file.fileName, file.text));
  // First, so that `jest.mock` is hoisted above the imports that typewire adds.
  configs.resolvedTransformers.before.unshift({ name: "typewire", version: 1, factory: () => transformer });
}

/** Jest asks for the key before it transforms a file or takes it from the cache, so errors are thrown from here. */
function editsKey(configs: ConfigSet, file: string, text: string): string {
  const projects = projectsOf.get(configs);
  if (!projects) {
    throw refusal(`Jest's "transform" names both ts-jest and typewire/jest.`, "Use typewire/jest for all those files.");
  }
  return JSON.stringify(projects.editsFor(file, text));
}

/**
 * Makes the transformer for Jest. It takes the options of ts-jest.
 *
 * @example
 * export default { transform: { "\\.tsx?$": "typewire/jest" } };
 */
function createTransformer(options?: object): object {
  class Transformer extends loadTsJest().TsJestTransformer {
    override _createConfigSet(config: unknown): ConfigSet {
      const configs = super._createConfigSet(config);
      addEdits(configs);
      return configs;
    }

    override getCacheKey(text: string, file: string, settings: TransformOptions): string {
      const own = super.getCacheKey(text, file, settings);
      const edits = editsKey(this._configsFor(settings), file, text);
      return createHash("sha256").update(own).update(edits).digest("hex").slice(0, 32);
    }
  }
  return new Transformer(options);
}

export = { createTransformer };
