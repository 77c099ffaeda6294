// `typewire/rollup`. Rollup reads no TypeScript, so this plugin gives JavaScript for the files of the project. It does
// so as they are loaded, which Rollup never caches.
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { createRollupPlugin } from "unplugin";
import type { Transpiled } from "../../session";
import { refusal } from "../../session/projects";
import { ImportResolver } from "../../session/import-resolver";
import { Builds, bundlerProjects, scriptOf } from "./bundle";
import type { BuildContext } from "./bundle";
import { foldersWithout } from "../../session/files/watched-folders";
import type { BundlerOptions } from "./options";

type Output = { readonly dir?: string; readonly file?: string };

const stemOf = (file: string): string => path.resolve(file).replace(/\.\w+$/, "");

const isRolldown = ({ meta }: { meta: object }): boolean => "rolldownVersion" in meta;

const create = createRollupPlugin((options: BundlerOptions) => {
  const projects = bundlerProjects(options, process.cwd());
  const loaded = new Set<string>();
  const resolver = new ImportResolver();
  let outputs: string[] = [];
  const builds = new Builds(projects, () => foldersWithout(projects.watchedFolders(), outputs));

  function close(): void {
    builds.close();
    resolver.close();
  }

  /** Under Rolldown, tsdown takes declarations from the loaded text, so that must still be the user's. */
  function compile(context: BuildContext, code: string, id: string): Transpiled | null {
    const file = scriptOf(id);
    // A build of declarations alone leaves nothing of the code.
    const served = file && !/^export\s*\{\s*\};?\s*$/.test(code) && builds.serve(context, file, code);
    if (!served) return null;
    loaded.add(id);
    return served.session.transpile(served.path);
  }

  return {
    name: "typewire",
    rollup: {
      options(given) {
        outputs = [(given as { output?: Output | Output[] }).output ?? []]
          .flat()
          .flatMap(({ dir, file }) => dir ?? file ?? []);
      },
      buildStart() {
        builds.start(this.meta.watchMode);
        resolver.refresh();
      },
      buildEnd: () => builds.end(),
      async resolveId(specifier, importer, how) {
        const config = importer && loaded.has(importer) && projects.find(importer)?.session.config;
        const source = config && resolver.resolve(specifier, importer, config, "module");
        if (!source) return null;
        // The compiler knows nothing of an alias that another plugin has. That plugin may also find an old output.
        const other = specifier.startsWith("#")
          ? null
          : await this.resolve(specifier, importer, { ...how, skipSelf: true });
        return other && stemOf(other.id) !== stemOf(source) ? other : source;
      },
      load(id) {
        const file = isRolldown(this) ? undefined : scriptOf(id);
        const served = file && existsSync(file) && builds.serve(this, file, readFileSync(file, "utf8"));
        if (!served) return null;
        loaded.add(id);
        this.addWatchFile(file);
        return served.session.transpile(served.path);
      },
      transform(code, id) {
        if (isRolldown(this)) return compile(this, code, id);
        const file = loaded.has(id) ? undefined : scriptOf(id);
        if (!file || !projects.find(file)?.edits.length) return null;
        const fault = `Another plugin loaded ${path.relative(".", file)} before typewire could.`;
        throw refusal(fault, `Put typewire() first in "plugins".`);
      },
      generateBundle({ dir, file }) {
        builds.finish(this, { folder: dir ?? (file && path.dirname(file)) });
      },
      closeBundle() {
        if (!this.meta.watchMode) close();
      },
      closeWatcher: close,
    },
  };
});

/**
 * The plugin for Rollup, Rolldown and tsdown. It also compiles the project's TypeScript.
 *
 * @example
 * export default { input: "src/main.ts", output: { dir: "dist" }, plugins: [typewire(), nodeResolve()] };
 */
function typewire(options: BundlerOptions = {}): { name: string } {
  return create(options) as { name: string };
}

export = typewire;
