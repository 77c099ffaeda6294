// `typewire/webpack`. It edits the text before any other loader runs; one of those then strips the types.
import { createHash } from "node:crypto";
import path from "node:path";
import { createWebpackPlugin } from "unplugin";
import { refusal } from "../../session/projects";
import type { Projects, Served } from "../../session/projects";
import { withInlineMap } from "../../session/source-maps";
import { bundlerProjects, edited, findingsOf, scriptOf } from "./bundle";
import { emitManifest } from "./finish/webpack-asset";
import { foldersWithout } from "../../session/files/watched-folders";
import type { BundlerOptions } from "./options";
import type { Compilation, Compiler, LoaderContext } from "./apis/webpack";

/** Empty for a file with no edits. */
function digestOf(served: Served | undefined): string {
  return served?.edits.length ? createHash("sha256").update(JSON.stringify(served.edits)).digest("hex") : "";
}

function loaderNamed(name: string, { loaders }: LoaderContext): LoaderContext["loaders"][number] | undefined {
  return loaders.find((loader) => loader.path.split(/[\\/]/).includes(name));
}

/** Edited text is not meant to be type-checked. ts-loader leaves that to fork-ts-checker if it finds it. */
function refuseTypeChecking(context: LoaderContext, compiler: Compiler): void {
  const loader = loaderNamed("ts-loader", context);
  const settings = JSON.stringify(loader?.options ?? "");
  const forked = compiler.options.plugins.some((plugin) => plugin?.constructor.name === "ForkTsCheckerWebpackPlugin");
  if (!loader || forked || /(transpileOnly|happyPackMode)(?!"?[:=]false)/.test(settings)) return;
  throw refusal(
    "ts-loader would type-check the code that typewire has rewritten.",
    "Give it `options: { transpileOnly: true }`, and check types with `tsc --noEmit`.",
  );
}

/** Watch mode and both kinds of cache: a module is built again when its edits change, though its text has not. */
function follow(compiler: Compiler, compilation: Compilation, projects: Projects): void {
  const { NormalModule, WebpackError } = compiler.webpack;
  NormalModule.getCompilationHooks(compilation).needBuild.tapAsync("typewire", (module, _context, done) => {
    const file = scriptOf(module.resource);
    let served: Served | undefined;
    try {
      served = file === undefined ? undefined : projects.find(file);
    } catch {
      // The loader meets the same fault, and reports it with the module.
      return done(null, true);
    }
    done(null, digestOf(served) !== (module.buildInfo.typewire ?? "") || undefined);
  });
  compilation.hooks.finishModules.tap("typewire", (modules) => {
    if (compilation.compiler !== compiler) return;
    for (const { error, text } of findingsOf(projects, compiler, modules)) {
      (error ? compilation.errors : compilation.warnings).push(new WebpackError(text));
    }
    const native = (paths: readonly string[]): string[] => paths.map((item) => path.normalize(item));
    compilation.fileDependencies.addAll(native(projects.watchedFiles()));
    compilation.contextDependencies.addAll(native(foldersWithout(projects.watchedFolders(), [compiler.outputPath])));
  });
}

const create = createWebpackPlugin((options: BundlerOptions, meta) => {
  const { compiler } = (meta as unknown as { webpack: { compiler: Compiler } }).webpack;
  const projects = bundlerProjects(options, compiler.context);
  compiler.hooks.thisCompilation.tap("typewire", (compilation) => {
    projects.refresh();
    emitManifest(projects, compiler, compilation);
  });
  compiler.hooks.compilation.tap("typewire", (compilation) => follow(compiler, compilation, projects));
  compiler.hooks.shutdown.tap("typewire", () => projects.close());
  return {
    name: "typewire",
    enforce: "pre",
    transformInclude: (id) => scriptOf(id) !== undefined,
    transform(code, id) {
      const served = projects.serve(scriptOf(id)!, code);
      if (!served) return undefined;
      const { loaderContext } = this.getNativeBuildContext!() as { loaderContext: LoaderContext };
      if (served.edits.length) refuseTypeChecking(loaderContext, compiler);
      if (loaderContext._module) loaderContext._module.buildInfo.typewire = digestOf(served);
      const result = edited(served);
      // esbuild-loader drops the map that it is passed, but esbuild reads one from the text.
      return result && loaderNamed("esbuild-loader", loaderContext) ? withInlineMap(result.code, result.map) : result;
    },
  };
});

/**
 * The plugin for webpack 5. A loader such as ts-loader with `transpileOnly` must strip the types.
 *
 * @example
 * export default { entry: "./src/main.ts", plugins: [typewire()], module: { rules } };
 */
function typewire(options: BundlerOptions = {}): { apply(compiler: unknown): void } {
  return create(options);
}

export = typewire;
