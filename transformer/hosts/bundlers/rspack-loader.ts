// The loader that `typewire/rspack` adds. Its plugin does the work, and comes with the options.
import type { LoaderContext } from "./apis/rspack";

function load(this: LoaderContext, text: string, map?: unknown): void {
  try {
    const result = this.getOptions().edit(this, text);
    this.callback(null, result?.code ?? text, result?.map ?? map);
  } catch (error) {
    this.callback(error as Error);
  }
}

export = load;
