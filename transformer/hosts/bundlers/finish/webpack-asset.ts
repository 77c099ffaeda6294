// A library's manifest, as an asset of webpack or Rspack.
import { MANIFEST_NAME } from "../../../session";
import type { Projects } from "../../../session/projects";
import type { Compilation, Compiler } from "../apis/webpack";
import { contentsOf } from "../bundle";

type EmittingCompiler = Pick<Compiler, "outputPath"> & { readonly webpack: Pick<Compiler["webpack"], "sources"> };
type EmittingCompilation = Pick<Compilation, "hooks" | "errors" | "emitAsset">;

/** Only package.json tells that it is a library: servers and pages set `output.library` too. */
export function emitManifest(projects: Projects, compiler: EmittingCompiler, compilation: EmittingCompilation): void {
  let ids: string[] = [];
  compilation.hooks.finishModules.tap("typewire", (modules) => {
    ids = [...modules].map(({ resource = "" }) => resource);
  });
  compilation.hooks.processAssets.tap("typewire", () => {
    if (compilation.errors.length) return;
    const text = contentsOf(projects, ids).manifest({ folder: compiler.outputPath });
    if (text) compilation.emitAsset(MANIFEST_NAME, new compiler.webpack.sources.RawSource(text));
  });
}
