// `typewire/vite`, which also serves Vitest.
import path from "node:path";
import { createVitePlugin } from "unplugin";
import type { Served } from "../../session/projects";
import { mapToOriginal } from "../../session/source-maps";
import { Builds, bundlerSettings, componentOf, edited, scriptOf } from "./bundle";
import type { BuildContext } from "./bundle";
import { CachedProjects } from "../../session/cache";
import { SingleRun } from "./dev/single-run";
import { DevServer } from "./dev/vite-server";
import { foldersWithout } from "../../session/files/watched-folders";
import { installedNames } from "../../session/files/installed-names";
import { HotReload } from "./dev/hot-reload";
import type { BundlerOptions } from "./options";
import type { Load, ViteConfig, VitePlugin, ViteServer, VitestContext } from "./apis/vite";

/**
 * In a build, Vue's plugin makes a module of a component's script, with a map that ends at the edited component. This
 * takes that map on to the text that the user wrote.
 */
async function vueScript(
  served: Served,
  plugins: readonly VitePlugin[],
  run: (load: Load) => ReturnType<Load>,
): Promise<{ code: string; map: string } | undefined> {
  const hook = plugins.find(({ name }) => name === "vite:vue")?.load;
  const component = hook && edited(served);
  if (!component) return undefined;
  const script = await run(typeof hook === "function" ? hook : hook.handler);
  if (!script?.map) return undefined;
  const edits = { text: component.code, mappings: () => component.map.mappings };
  return { code: script.code, map: mapToOriginal(JSON.stringify(script.map), edits, served.text) };
}

const create = createVitePlugin((options: BundlerOptions) => {
  let config: ViteConfig;
  let builds: Builds;
  let dev: DevServer | SingleRun | undefined;
  let single: SingleRun | undefined;
  return {
    name: "typewire",
    enforce: "pre",
    vite: {
      // Vite's scan of the sources cannot see this import, and would reload the page on meeting it.
      config({ root = "." }: { root?: string }) {
        const [name] = installedNames(path.resolve(root));
        return { optimizeDeps: { include: [name, `${name}/v1`] } };
      },
      configResolved(resolved: unknown) {
        config = resolved as ViteConfig;
        const { root, command, build, plugins } = config;
        const hot = command === "serve" && !plugins.some(({ name }) => name.startsWith("vitest"));
        const cached = new CachedProjects(bundlerSettings(options, root, hot));
        const { projects } = cached;
        const outDir = path.resolve(root, build.outDir);
        builds = new Builds(projects, () => foldersWithout(projects.watchedFolders(), [outDir]));
        dev = command === "serve" ? new DevServer(projects, hot ? new HotReload("hot") : undefined) : undefined;
        single = hot ? undefined : new SingleRun(cached);
      },
      configureServer(server: ViteServer) {
        // Vitest turns the watcher off only after this plugin has seen the configuration.
        if (single && config.server.watch === null) dev = single;
        dev?.attach(server);
      },
      configureVitest(vitest: VitestContext) {
        (vitest.defineCacheKeyGenerator ?? vitest.experimental_defineCacheKeyGenerator)?.(({ id }) => {
          const file = scriptOf(id) ?? componentOf(id);
          return file && dev?.digest(file);
        });
      },
      buildStart(this: { meta: { watchMode: boolean } }) {
        builds.start(!dev && this.meta.watchMode);
      },
      buildEnd: () => builds.end(),
      transform: {
        order: "pre",
        handler(this: BuildContext, code: string, id: string) {
          const file = scriptOf(id) ?? componentOf(id);
          if (!file) return undefined;
          if (dev) return dev.transform(file, code);
          const served = builds.serve(this, file, code);
          return served && edited(served);
        },
      },
      load: {
        order: "pre",
        handler(this: unknown, id: string, ...rest: unknown[]) {
          const file = dev ? undefined : /^(.*\.vue)\?vue&type=script\b/.exec(id)?.[1];
          const served = file && builds.projects.find(file);
          return served ? vueScript(served, config.plugins, (load) => load.call(this, id, ...rest)) : undefined;
        },
      },
      handleHotUpdate: { order: "post", handler: ({ file }: { file: string }) => dev?.modulesToUpdate(file) as never },
      generateBundle(this: Parameters<Builds["finish"]>[0], { dir }: { dir?: string }) {
        const library = Boolean(config.build.lib);
        // An app's package.json may name its server, and what is beside its pages is public.
        builds.finish(this, { folder: library ? dir : undefined, library });
      },
      closeBundle(this: { meta: { watchMode: boolean } }) {
        if (dev || !this.meta.watchMode) builds.close();
      },
      closeWatcher: () => builds.close(),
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
