// The hooks for `import` before Node 22.15. They run in a thread of their own.
import type { LoadHook, ResolveHook } from "node:module";
import { loadBareJson, loadSource, noteResolved, sourceOfUrl, sourceSpecifier } from "./imports";

export const resolve: ResolveHook = async (specifier, context, next) => {
  const resolved = await next(sourceSpecifier(specifier, context.parentURL), context);
  noteResolved(resolved.url, context.parentURL);
  return resolved;
};

export const load: LoadHook = (url, context, next) => {
  const file = sourceOfUrl(url);
  return file ? loadSource(file, url) : (loadBareJson(url, context) ?? next(url, context));
};
