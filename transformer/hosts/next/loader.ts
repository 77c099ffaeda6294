// The loader that `typewire/next` gives both Turbopack and webpack.
import path from "node:path";
import { quote } from "../../emit/literals";
import { withSlashes } from "../../model/source/paths";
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

/** A copy of the runtime that keeps its state in the layer. */
function inLayer(file: string, text: string): string {
  const layer = quote(specifierTo(LAYER, file));
  const isModule = file.endsWith(".mjs") || /(^|[;}])\s*export\s*[{\w]/m.test(text);
  const code = text.replace(GLOBAL_STATE, (_all, key) => (isModule ? "$typewireLayer" : `require(${layer})`) + key);
  return isModule ? `${code}\nimport $typewireLayer from ${layer};\n` : code;
}

/**
 * All that uses typewire imports the layer, so a change to it has them all evaluated again, with a new container. A page
 * reloads, because Fast Refresh takes a file that exports only classes for a component, and runs it even once it is deleted.
 */
function devLayer(generation: string, browser: boolean): string {
  const reload = `if (typeof window !== "undefined" && (window.typewireGeneration ??= generation) !== generation) location.reload();\n`;
  return `const generation = ${quote(generation)};\n${browser ? reload : ""}module.exports = { generation };\n`;
}

function run(context: LoaderContext, text: string): Partial<Edited> | undefined {
  const options = context.getOptions();
  const file = withSlashes(context.resourcePath);
  if (options.job === "runtime") return GLOBAL_STATE.test(text) ? { code: inLayer(file, text) } : undefined;
  const app = appOf(context, options);
  try {
    app.catchUp();
    if (options.job === "source") {
      const warn = (message: string): void =>
        context.emitWarning(Object.assign(new Error(message), { stack: message }));
      return app.edit(file, text, options.browser, warn);
    }
    if (options.dev) return { code: devLayer(app.generation(options.browser), options.browser) };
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
