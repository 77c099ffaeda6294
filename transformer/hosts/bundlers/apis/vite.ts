// The part of Vite and Vitest that the plugin uses, declared here so that building typewire needs neither.
export type Load = (id: string, ...rest: unknown[]) => { code: string; map?: object } | undefined;

export interface VitePlugin {
  readonly name: string;
  readonly load?: Load | { readonly handler: Load };
}

export interface ViteConfig {
  readonly root: string;
  readonly command: "build" | "serve";
  readonly build: { readonly outDir: string; readonly lib?: unknown };
  readonly plugins: readonly VitePlugin[];
  /** `watch` is `null` where nothing is watched. */
  readonly server: { readonly watch?: object | null };
}

export interface ViteServer {
  readonly watcher: {
    add(paths: readonly string[]): unknown;
    on(event: "all", listener: (event: string, path: string) => void): unknown;
    emit(event: "change", path: string): unknown;
  };
  readonly moduleGraph: { getModulesByFile(file: string): ReadonlySet<unknown> | undefined };
  readonly ws: { send(payload: { type: "full-reload" }): void };
  readonly config: { readonly root: string; readonly logger: { warn(text: string): void; error(text: string): void } };
}

type DefineCacheKey = (generator: (module: { readonly id: string }) => string | undefined) => void;

export interface VitestContext {
  readonly defineCacheKeyGenerator?: DefineCacheKey;
  /** Its name in Vitest 4. */
  readonly experimental_defineCacheKeyGenerator?: DefineCacheKey;
}
