// The part of webpack that the plugin uses, declared here so that building typewire needs no webpack.
interface Hook<Arguments extends unknown[] = []> {
  tap(name: string, listener: (...args: Arguments) => void): void;
}

interface Module {
  readonly resource: string;
  /** Kept with the module in the cache. */
  readonly buildInfo: { typewire?: string };
}

type NeedBuild = (module: Module, context: unknown, done: (error: null, needed?: boolean) => void) => void;

export interface LoaderContext {
  readonly loaders: readonly { readonly path: string; readonly options?: unknown }[];
  readonly _module?: Module;
}

export interface Compilation {
  readonly compiler: Compiler;
  readonly hooks: {
    readonly finishModules: Hook<[Iterable<{ readonly resource?: string }>]>;
    readonly processAssets: Hook;
  };
  readonly errors: Error[];
  readonly warnings: Error[];
  readonly fileDependencies: { addAll(paths: string[]): void };
  readonly contextDependencies: { addAll(paths: string[]): void };
  emitAsset(name: string, source: object): void;
}

export interface Compiler {
  readonly context: string;
  readonly outputPath: string;
  readonly options: {
    readonly plugins: readonly (object | undefined)[];
    readonly output: { readonly library?: unknown };
  };
  readonly hooks: {
    readonly thisCompilation: Hook<[Compilation]>;
    readonly compilation: Hook<[Compilation]>;
    readonly shutdown: Hook;
  };
  readonly webpack: {
    readonly WebpackError: new (message: string) => Error;
    readonly sources: { readonly RawSource: new (text: string) => object };
    readonly NormalModule: {
      getCompilationHooks(compilation: Compilation): { needBuild: { tapAsync(name: string, hook: NeedBuild): void } };
    };
  };
}
