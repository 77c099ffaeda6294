// The hooks of Node, and of runtimes that have the same ones.
import Module from "node:module";
import { pathToFileURL } from "node:url";
import { isMainThread } from "node:worker_threads";
import { hookRequire } from "./require-hook";
import { load, resolve } from "./sync-hooks";
import { extendWatch } from "./watch";

export function registerInNode(): void {
  const { registerHooks } = Module as { registerHooks?: (hooks: object) => unknown };
  process.setSourceMapsEnabled(true);
  if (process.env.WATCH_REPORT_DEPENDENCIES && process.send && isMainThread) extendWatch();
  hookRequire();
  // Before Node 22.15 the hooks for `import` run in a thread of their own, which opens the project only if it needs to.
  if (registerHooks) registerHooks({ resolve, load });
  else Module.register("./thread-hooks.js", pathToFileURL(__filename));
}
