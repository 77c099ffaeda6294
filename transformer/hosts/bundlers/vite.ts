// `typewire/vite`, which also serves Vitest.
import path from "node:path";
import { createVitePlugin } from "unplugin";
import { Builds, bundlerProjects, edited, scriptOf } from "./bundle";
import type { BuildContext } from "./bundle";
import { DevServer } from "./dev-server";
import { foldersWithout } from "../../session/files/watched-folders";
import { HotReload } from "./hot-reload";
import type { BundlerOptions } from "./options";
import type { ViteConfig, ViteServer, VitestContext } from "./vite-api";

const create = createVitePlugin((options: BundlerOptions) => {
  let builds: Builds;
  let dev: DevServer | undefined;
  return {
    name: "typewire",
    enforce: "pre",
    vite: {
      // Vite's scan of the sources cannot see this import, and would reload the page on meeting it.
      config: () => ({ optimizeDeps: { include: ["typewire", "typewire/v1"] } }),
      configResolved({ root, command, build, plugins }: ViteConfig) {
        const hot = command === "serve" && !plugins.some(({ name }) => name.startsWith("vitest"));
        const projects = bundlerProjects(options, root, hot);
        const outDir = path.resolve(root, build.outDir);
        builds = new Builds(projects, () => foldersWithout(projects.watchedFolders(), [outDir]));
        dev = command === "serve" ? new DevServer(projects, hot ? new HotReload() : undefined) : undefined;
      },
      configureServer: (server: ViteServer) => dev?.attach(server),
      configureVitest(vitest: VitestContext) {
        (vitest.defineCacheKeyGenerator ?? vitest.experimental_defineCacheKeyGenerator)?.(({ id }) => {
          const file = scriptOf(id);
          return file && dev?.digest(file);
        });
      },
      buildStart: () => builds.start(),
      transform: {
        order: "pre",
        handler(this: BuildContext, code: string, id: string) {
          const file = scriptOf(id);
          if (!file) return undefined;
          if (dev) return dev.transform(file, code);
          const served = builds.serve(this, file, code);
          return served && edited(served);
        },
      },
      closeBundle(this: { meta: { watchMode: boolean } }) {
        if (dev || !this.meta.watchMode) builds.projects.close();
      },
      closeWatcher: () => builds.projects.close(),
    },
  };
});

/**
 * The plugin for Vite and Vitest.
 *
 * @example
 * export default defineConfig({ plugins: [typewire()] });
 */
function typewire(options: BundlerOptions = {}): { name: string } {
  return create(options) as { name: string };
}

export = typewire;
