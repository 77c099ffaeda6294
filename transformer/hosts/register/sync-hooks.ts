// The hooks of Node 22.15 and later, which serve `import` and `require` in the program's own thread.
import type { LoadFnOutput, LoadHookContext, ResolveFnOutput, ResolveHookContext } from "node:module";
import { compile, formatOf } from "./compile";
import { sourceOfUrl, sourceSpecifier } from "./urls";

export function resolve(
  specifier: string,
  context: ResolveHookContext,
  next: (specifier: string, context: ResolveHookContext) => ResolveFnOutput,
): ResolveFnOutput {
  // `require` takes no URL, and has its own hook.
  const required = [...(context.conditions ?? [])].includes("require");
  return next(required ? specifier : sourceSpecifier(specifier, context.parentURL), context);
}

export function load(
  url: string,
  context: LoadHookContext,
  next: (url: string, context: LoadHookContext) => LoadFnOutput,
): LoadFnOutput {
  const file = sourceOfUrl(url);
  return file ? { format: formatOf(file), source: compile(file), shortCircuit: true } : next(url, context);
}
