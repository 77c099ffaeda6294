// `typewire/rollup`. Rollup reads no TypeScript, so this plugin gives JavaScript for the files of the project. It does
// so as they are loaded, which Rollup never caches.
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { createRollupPlugin } from "unplugin";
import { refusal } from "../../session/projects";
import { sourceFor } from "../../session/files/specifiers";
import { Builds, bundlerProjects, scriptOf } from "./bundle";
import { foldersWithout } from "../../session/files/watched-folders";
import type { BundlerOptions } from "./options";

type Output = { readonly dir?: string; readonly file?: string };

const create = createRollupPlugin((options: BundlerOptions) => {
  const projects = bundlerProjects(options, process.cwd());
  const loaded = new Set<string>();
  let outputs: string[] = [];
  const builds = new Builds(projects, () => foldersWithout(projects.watchedFolders(), outputs));
  return {
    name: "typewire",
    rollup: {
      options(given) {
        outputs = [(given as { output?: Output | Output[] }).output ?? []]
          .flat()
          .flatMap(({ dir, file }) => dir ?? file ?? []);
      },
      buildStart: () => builds.start(),
      resolveId: {
        order: "post",
        handler: (specifier, importer) => (importer && loaded.has(importer) ? sourceFor(specifier, importer) : null),
      },
      load(id) {
        const file = scriptOf(id);
        const served = file && existsSync(file) && builds.serve(this, file, readFileSync(file, "utf8"));
        if (!served) return null;
        loaded.add(id);
        this.addWatchFile(file);
        return served.session.transpile(served.path);
      },
      transform(_code, id) {
        const file = loaded.has(id) ? undefined : scriptOf(id);
        if (!file || !projects.find(file)?.edits.length) return null;
        const fault = `Another plugin loaded ${path.relative(".", file)} before typewire could.`;
        throw refusal(fault, `Put typewire() first in "plugins".`);
      },
      closeBundle() {
        if (!this.meta.watchMode) projects.close();
      },
      closeWatcher: () => projects.close(),
    },
  };
});

/**
 * The plugin for Rollup. It also compiles the project's TypeScript.
 *
 * @example
 * export default { input: "src/main.ts", output: { dir: "dist" }, plugins: [typewire(), nodeResolve()] };
 */
function typewire(options: BundlerOptions = {}): { name: string } {
  return create(options) as { name: string };
}

export = typewire;
