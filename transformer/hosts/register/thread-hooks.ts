// The hooks for `import` before Node 22.15. They run in a thread of their own.
import type { LoadHook, ResolveHook } from "node:module";
import { compile, formatOf } from "./compile";
import { sourceOfUrl, sourceSpecifier } from "./urls";

let entry: string | undefined;

/**
 * CommonJS that comes from a hook gets a `require` that knows no hooks, so the module is handed to the real one. Its
 * code follows all the same, since Node reads the names of its exports from the text.
 */
const HAND_OVER = `module.exports = require("node:module").createRequire(__filename)(__filename); return;\n`;

export const resolve: ResolveHook = async (specifier, context, next) => {
  const resolved = await next(sourceSpecifier(specifier, context.parentURL), context);
  if (context.parentURL === undefined) entry = resolved.url;
  return resolved;
};

export const load: LoadHook = (url, context, next) => {
  const file = sourceOfUrl(url);
  if (!file) return next(url, context);
  const format = formatOf(file);
  if (format === "module") return { format, source: compile(file), shortCircuit: true };
  return { format, source: url === entry ? undefined : HAND_OVER + compile(file), shortCircuit: true };
};
