// The hooks of Node, and of runtimes that have the same ones.
/* eslint-disable @typescript-eslint/no-require-imports -- a run from the cache loads none of the compiler's side */
import Module from "node:module";
import { pathToFileURL } from "node:url";
import { isMainThread } from "node:worker_threads";
import { SetUpError } from "../../session/set-up-error";
import type * as ToolchainModule from "../../session/toolchain";
import { hookRequire } from "./require-hook";
import { load, resolve } from "./sync-hooks";
import type * as WatchModule from "./watch";

/** TypeScript 7's API is an ES module, which Deno cannot `require` from inside a hook. */
function loadCompilerEarly(): void {
  try {
    (require("../../session/toolchain") as typeof ToolchainModule).loadCompiler(process.cwd());
  } catch (error) {
    // The first file to be loaded reports it.
    if (!(error instanceof SetUpError)) throw error;
  }
}

export function registerInNode(): void {
  const { registerHooks } = Module as { registerHooks?: (hooks: object) => unknown };
  process.setSourceMapsEnabled(true);
  if (process.env.WATCH_REPORT_DEPENDENCIES && process.send && isMainThread)
    (require("./watch") as typeof WatchModule).extendWatch();
  if (process.versions.deno) loadCompilerEarly();
  hookRequire();
  // Before Node 22.15 the hooks for `import` run in a thread of their own, which opens the project only if it needs to.
  if (registerHooks) registerHooks({ resolve, load });
  else Module.register("./thread-hooks.js", pathToFileURL(__filename));
}
