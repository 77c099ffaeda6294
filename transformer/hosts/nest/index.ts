// `typewire/nest`, for `compilerOptions.plugins` in nest-cli.json. Nest's CLI makes a builder program and then asks each
// plugin for a transformer, so the builder has already chosen the files to emit, by their text alone.
import { existsSync, rmSync } from "node:fs";
import path from "node:path";
import type ts from "typescript";
import type { TypeScript } from "../../compiler/classic";
import type { PluginOptions } from "../../model/plugin-options";
import { printDiagnostics } from "../../session/classic/diagnostics";
import { suffixOf } from "../../session/classic/versions";
import { ClassicBuild } from "../../session/classic/wired-program";
import type { VersionedFile } from "../../session/classic/wired-program";
import { isOurTransformer } from "../../session/files/installed-names";
import { refusal } from "../../session/projects";
import { loadCompiler } from "../../session/toolchain";
import { isWired, unchanged } from "../ts-patch/once";
import { emitWith } from "../ts-patch/program-transformer";

/** What this process has emitted for a project. */
interface Emitted {
  readonly files: Map<string, { readonly version: string | undefined; readonly edits: string }>;
  /** Nest's own transformers and those of its other plugins. */
  transformers?: ts.CustomTransformers;
}

const projects = new Map<unknown, Emitted>();

/** Build info would let the next process skip a file whose wiring has changed, so none is kept. */
function withoutBuildInfo({ api, program }: ClassicBuild): void {
  Object.assign(program, { emitBuildInfo: () => ({ emitSkipped: false, diagnostics: [] }) });
  const buildInfo = api.getTsBuildInfoEmitOutputFilePath(program.getCompilerOptions());
  if (!buildInfo || !existsSync(buildInfo)) return;
  rmSync(buildInfo);
  throw refusal(
    `${path.relative(".", buildInfo)} came from a build without typewire, and would have kept that build's output.`,
    "It has been deleted. Run the command again.",
  );
}

/** A watcher has collected its errors by now. It takes more only from an emit that `noEmitOnError` holds back. */
function holdBack({ program }: ClassicBuild, errors: readonly ts.Diagnostic[]): void {
  const { getGlobalDiagnostics, getCompilerOptions } = program;
  const options = getCompilerOptions();
  const { noEmitOnError } = options;
  options.noEmitOnError = true;
  program.getGlobalDiagnostics = (token) => {
    program.getGlobalDiagnostics = getGlobalDiagnostics;
    options.noEmitOnError = noEmitOnError;
    return [...getGlobalDiagnostics(token), ...errors];
  };
}

function emitWired(build: ClassicBuild, emitted: Emitted): void {
  const { program } = build;
  const { emit } = emitWith(program, build.transformer);
  const editsOf = (file: ts.SourceFile): string => suffixOf(build.editsFor(file));
  program.emit = (file: VersionedFile | undefined, writeFile, token, declarationsOnly, transformers, ...rest) => {
    if (file && !declarationsOnly) {
      emitted.files.set(file.fileName, { version: file.version, edits: editsOf(file) });
      emitted.transformers = transformers;
    }
    return emit(file, writeFile, token, declarationsOnly, transformers, ...rest);
  };
  // The builder would pass over these, such as the file that loads a new injectable.
  for (const file of program.getSourceFiles() as readonly VersionedFile[]) {
    const last = emitted.files.get(file.fileName);
    if (last && last.version === file.version && last.edits !== editsOf(file))
      program.emit(file, undefined, undefined, false, emitted.transformers);
  }
  printDiagnostics(build.api, program, build.writeManifest());
}

/**
 * The hook that Nest's CLI calls. Its options are those of the plugin's entry in a tsconfig, and win over them.
 *
 * @example
 * { "compilerOptions": { "plugins": ["typewire/nest"] } }
 */
export function before(options: PluginOptions, program: ts.Program): ts.TransformerFactory<ts.SourceFile> {
  // A compiler that ts-patch has patched has been here first.
  if (program && isWired(program)) return unchanged;
  if (!program || program.getSourceFiles().some((file) => "scriptSnapshot" in file)) {
    throw refusal(
      "typewire/nest serves only Nest's default builder, tsc.",
      "With webpack or Rspack, take it out of nest-cli.json and add typewire/webpack or typewire/rspack to the bundler.",
    );
  }
  const { api } = loadCompiler(process.cwd()) as { api: TypeScript };
  const { plugins, configFilePath } = program.getCompilerOptions();
  const entry = ((plugins ?? []) as { transform?: string }[]).find(({ transform }) =>
    isOurTransformer(transform, process.cwd()),
  );
  const build = new ClassicBuild(api, program, { ...entry, ...options });
  withoutBuildInfo(build);
  printDiagnostics(api, program, build.diagnostics("warning"));
  if (!projects.has(configFilePath)) projects.set(configFilePath, { files: new Map() });
  const errors = build.diagnostics("error");
  if (errors.length) holdBack(build, errors);
  else emitWired(build, projects.get(configFilePath)!);
  return unchanged;
}
