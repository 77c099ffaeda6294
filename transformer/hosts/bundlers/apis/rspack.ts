// The part of Rspack and Rsbuild that the plugin uses, declared here so that building typewire needs neither.
import type { Edited } from "../bundle";
import type { Dependent } from "../dev/dependencies";

interface Hook<Arguments extends unknown[] = []> {
  tap(name: string, listener: (...args: Arguments) => void): void;
}

export interface LoaderContext extends Dependent {
  readonly resource: string;
  getOptions(): { edit(context: LoaderContext, text: string): Edited | undefined };
  callback(error: Error | null, code?: string, map?: unknown): void;
}

export interface Compilation {
  readonly hooks: {
    readonly finishModules: Hook<[Iterable<{ readonly resource?: string }>]>;
    readonly processAssets: Hook;
  };
  readonly errors: Error[];
  readonly warnings: Error[];
  emitAsset(name: string, source: object): void;
}

export interface Compiler {
  readonly context: string;
  readonly outputPath: string;
  readonly options: {
    readonly module: { readonly rules: unknown[] };
    readonly output: { readonly library?: unknown };
    readonly mode?: string;
  };
  readonly hooks: { readonly thisCompilation: Hook<[Compilation]>; readonly shutdown: Hook };
  readonly webpack: { readonly sources: { readonly RawSource: new (text: string) => object } };
}

export interface Rsbuild {
  modifyRspackConfig(modify: (config: { plugins: unknown[] }) => void): void;
}
