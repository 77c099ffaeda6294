// `node --import typewire/register app.ts`: TypeScript files are wired and compiled as Node loads them.
import Module from "node:module";
import { pathToFileURL } from "node:url";
import { hookRequire } from "./require-hook";
import { load, resolve } from "./sync-hooks";

const { registerHooks } = Module as { registerHooks?: (hooks: object) => unknown };

process.setSourceMapsEnabled(true);
hookRequire();
// Before Node 22.15 the hooks for `import` run in a thread of their own, which opens the project only if it needs to.
if (registerHooks) registerHooks({ resolve, load });
else Module.register("./thread-hooks.js", pathToFileURL(__filename));
