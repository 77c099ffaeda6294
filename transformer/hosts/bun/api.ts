// The part of Bun's plugin API that is used here, so that its types need not be installed.
import path from "node:path";

export type Loader = "ts" | "tsx" | "js" | "jsx";

export interface Loaded {
  readonly contents: string;
  readonly loader: Loader;
}

export interface PluginBuilder {
  /** Only `Bun.build` and the development server have it. */
  readonly config?: { readonly tsconfig?: string };
  onStart(callback: () => void): unknown;
  onEnd?(callback: () => void): unknown;
  onLoad(which: { filter: RegExp; namespace?: string }, load: (file: { path: string }) => Loaded | undefined): unknown;
}

export interface BunPlugin {
  readonly name: string;
  setup(build: PluginBuilder): void;
}

export function loaderOf(file: string): Loader {
  return path.extname(file).replace(/^\.[cm]?/, "") as Loader;
}
