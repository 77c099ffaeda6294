// The hooks of Node 22.15 and later, which serve `import` and `require` in the program's own thread.
import type { LoadFnOutput, LoadHookContext, ResolveFnOutput, ResolveHookContext } from "node:module";
import { compile, formatOf } from "./formats";
import { loadBareJson, loadSource, noteResolved, sourceOfUrl, sourceSpecifier } from "./imports";

const isRequired = ({ conditions }: { conditions?: Iterable<string> }): boolean =>
  [...(conditions ?? [])].includes("require");

export function resolve(
  specifier: string,
  context: ResolveHookContext,
  next: (specifier: string, context: ResolveHookContext) => ResolveFnOutput,
): ResolveFnOutput {
  // `require` takes no URL, and has its own hook.
  if (isRequired(context)) return next(specifier, context);
  const resolved = next(sourceSpecifier(specifier, context.parentURL), context);
  noteResolved(resolved.url, context.parentURL);
  return resolved;
}

export function load(
  url: string,
  context: LoadHookContext,
  next: (url: string, context: LoadHookContext) => LoadFnOutput,
): LoadFnOutput {
  const file = sourceOfUrl(url);
  // Once there is a hook, Deno takes a required file of no stated format for JavaScript.
  if (process.versions.deno && isRequired(context) && url.endsWith(".json"))
    return { ...next(url, context), format: "json" };
  // Deno reads JSON by its own rules.
  const json = isRequired(context) || process.versions.deno ? undefined : loadBareJson(url, context);
  if (!file) return json ?? next(url, context);
  if (!isRequired(context)) return loadSource(file, url);
  return { format: formatOf(file), source: compile(file), shortCircuit: true };
}
