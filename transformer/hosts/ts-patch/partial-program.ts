// The plugin in a patched compiler that a tool drives with less than the whole project. Ids and discovery worked out
// from such a program would be wrong with no sign of it.
import type ts from "typescript";
import type { TypeScript } from "../../compiler/classic";
import { applyToTree } from "../../emit/apply-tree";
import { installedNames } from "../../session/files/installed-names";
import type * as ProjectsModule from "../../session/projects";

type Transformer = ts.TransformerFactory<ts.SourceFile>;

/** Loaded late: an ordinary build has no use for it. */
// eslint-disable-next-line @typescript-eslint/no-require-imports
const sessions = (): typeof ProjectsModule => require("../../session/projects");

const opened = new Map<string, ProjectsModule.Projects>();

/** ts-node's program has only the files that were run so far, or one. It keeps no cache, so a session can serve it. */
function forTsNode(
  api: TypeScript,
  { configFilePath, module = api.ModuleKind.CommonJS }: ts.CompilerOptions,
): Transformer {
  // ts-node may override `module`. An import that typewire adds is then compiled like the user's own.
  const esModule = module >= api.ModuleKind.ES2015 && module <= api.ModuleKind.ESNext;
  const settings = { tsconfig: configFilePath as string | undefined, target: { importsSources: true, esModule } };
  const key = JSON.stringify(settings);
  if (!opened.has(key)) opened.set(key, new (sessions().Projects)(settings));
  return (context) => (file) =>
    applyToTree(api, context, file, opened.get(key)!.serveChecked(file.fileName, file.text)?.edits ?? []);
}

function refusing(fault: string, fix: string): Transformer {
  return () => (file) => {
    const { refusal, usesTypewire } = sessions();
    // A bundler's plugin may have been here first.
    const edited = installedNames(process.cwd()).some((name) => file.text.includes(`"${name}/v1"`));
    if (edited || !usesTypewire(file.text)) return file;
    throw refusal(`${file.fileName} uses typewire, but ${fault}.`, fix);
  };
}

function underTsJest(): boolean {
  // A process that a test starts inherits the variable.
  return Boolean(process.env.TS_JEST) && Object.keys(require.cache).some((file) => /[\\/]ts-jest[\\/]/.test(file));
}

/** The transformer for a program that cannot be analysed as it is. There is none for an ordinary program. */
export function partialTransformer(api: TypeScript, program: ts.Program): Transformer | undefined {
  const options = program.getCompilerOptions();
  // ts-node gives each of its programs this folder, and writes nothing to it.
  if (/(^|\/)\.ts-node$/.test(options.outDir ?? "")) return forTsNode(api, options);
  if (underTsJest()) {
    return refusing("ts-jest would keep stale wiring in its cache", `In Jest's "transform", name typewire/jest.`);
  }
  if (!options.noResolve || program.getRootFileNames().length !== 1) return undefined;
  return refusing(
    "it is being compiled alone, so its types are not known",
    "Add the plugin for this tool: typewire/webpack, typewire/vite, typewire/rollup or typewire/esbuild.",
  );
}
