// `typewire/rspack`. It edits the text before any other loader runs; SWC then strips the types.
import { withSlashes } from "../../model/source/paths";
import { SetUpError } from "../../session";
import type { Session } from "../../session";
import type { Compiler, LoaderContext, Rsbuild } from "./apis/rspack";
import { bundlerProjects, edited, findingsOf, plainError, scriptOf } from "./bundle";
import type { Edited } from "./bundle";
import { dependenciesOf, dependOn } from "./dev/dependencies";
import type { Dependencies } from "./dev/dependencies";
import { HotReload } from "./dev/hot-reload";
import { emitManifest } from "./finish/webpack-asset";
import type { BundlerOptions } from "./options";

function applyTo(compiler: Compiler, options: BundlerOptions): void {
  const hot = compiler.options.mode === "development" ? new HotReload("webpackHot") : undefined;
  const projects = bundlerProjects(options, compiler.context, Boolean(hot));
  let dependencies = new Map<Session | undefined, Dependencies>();

  function follow(context: LoaderContext, session?: Session): void {
    if (!dependencies.has(session))
      dependencies.set(session, dependenciesOf(projects, [withSlashes(compiler.outputPath)]));
    dependOn(dependencies.get(session)!, context);
  }

  function edit(context: LoaderContext, text: string): Edited | undefined {
    const file = scriptOf(context.resource);
    try {
      const served = file === undefined ? undefined : projects.serve(file, text);
      if (served) follow(context, served.session);
      return served && edited(served, hot?.editsFor(served));
    } catch (error) {
      follow(context);
      throw plainError(error);
    }
  }

  compiler.options.module.rules.push({
    test: /\.([cm]?[jt]s|[jt]sx)$/,
    exclude: /[\\/]node_modules[\\/]/,
    enforce: "pre",
    use: [{ loader: require.resolve("./rspack-loader"), options: { edit } }],
  });
  compiler.hooks.thisCompilation.tap("typewire", (compilation) => {
    dependencies = new Map();
    projects.refresh();
    emitManifest(projects, compiler, compilation);
    compilation.hooks.finishModules.tap("typewire", (modules) => {
      for (const { error, text } of findingsOf(projects, compiler, modules)) {
        (error ? compilation.errors : compilation.warnings).push(plainError(new SetUpError(text)) as Error);
      }
    });
  });
  compiler.hooks.shutdown.tap("typewire", () => projects.close());
}

/**
 * The plugin for Rspack and for Rsbuild.
 *
 * @example
 * export default defineConfig({ plugins: [typewire()] });
 */
function typewire(options: BundlerOptions = {}): {
  name: string;
  apply(compiler: unknown): boolean;
  setup(api: unknown): void;
} {
  const plugin = {
    name: "typewire",
    // Rsbuild calls this with its configuration, to ask whether the plugin is wanted.
    apply(compiler: unknown) {
      if ("hooks" in (compiler as object)) applyTo(compiler as Compiler, options);
      return true;
    },
    setup: (api: unknown) => (api as Rsbuild).modifyRspackConfig((config) => void config.plugins.unshift(plugin)),
  };
  return plugin;
}

export = typewire;
