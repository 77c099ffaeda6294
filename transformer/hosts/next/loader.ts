// The loader that `typewire/next` gives both Turbopack and webpack.
import path from "node:path";
import { quote } from "../../emit/literals";
import { withSlashes } from "../../model/paths";
import { plainError } from "../bundlers/bundle";
import type { Edited } from "../bundlers/bundle";
import { dependOn } from "../bundlers/dev/dependencies";
import type { Dependent } from "../bundlers/dev/dependencies";
import { App, specifierTo } from "./app";
import { GLOBAL_STATE, LAYER } from "./rules";
import type { LoaderOptions } from "./rules";

interface LoaderContext extends Dependent {
  readonly rootContext: string;
  readonly resourcePath: string;
  getOptions(): LoaderOptions;
  emitWarning(warning: Error): void;
  callback(error: unknown, code?: string, map?: unknown): void;
}

const apps = new Map<string, App>();

function appOf({ rootContext }: LoaderContext, { distDir, plugin }: LoaderOptions): App {
  const key = JSON.stringify([rootContext, distDir, plugin]);
  const folder = withSlashes(rootContext);
  if (!apps.has(key)) apps.set(key, new App(folder, withSlashes(path.resolve(folder, distDir)), plugin));
  return apps.get(key)!;
}

function run(context: LoaderContext, text: string): Partial<Edited> | undefined {
  const options = context.getOptions();
  const file = withSlashes(context.resourcePath);
  if (options.job === "runtime") {
    return { code: text.replace(GLOBAL_STATE, () => `require(${quote(specifierTo(LAYER, file))})`) };
  }
  const app = appOf(context, options);
  try {
    app.catchUp();
    if (options.job === "source") {
      const warn = (message: string): void =>
        context.emitWarning(Object.assign(new Error(message), { stack: message }));
      return app.edit(file, text, options.browser, warn);
    }
    // All that uses typewire imports the layer, so a change to it has them all evaluated again, with a new container.
    if (options.dev) return { code: `module.exports = { generation: ${quote(app.generation())} };\n` };
    return void app.check();
  } finally {
    dependOn(app.dependencies(), context);
  }
}

function load(this: LoaderContext, text: string, map?: unknown): void {
  let result: Partial<Edited> | undefined;
  try {
    result = run(this, text);
  } catch (error) {
    return this.callback(plainError(error));
  }
  this.callback(null, result?.code ?? text, result ? result.map : map);
}

export = load;
