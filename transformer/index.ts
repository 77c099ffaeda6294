// The entry point that `compilerOptions.plugins` names.
import type ts from "typescript";
import type { TypeScript } from "./compiler/classic";
import { ClassicBuild } from "./session/classic/wired-program";
import { partialTransformer } from "./hosts/ts-patch/partial-program";
import { isWired, once, unchanged } from "./hosts/ts-patch/once";
import { emitWith, transformProgram } from "./hosts/ts-patch/program-transformer";
import { transformSources } from "./hosts/ts-patch/source-transformer";
import type { SourceExtras } from "./hosts/ts-patch/source-transformer";

interface Extras extends SourceExtras {
  readonly ts?: TypeScript;
}

const builds = new WeakMap<ts.Program, ClassicBuild>();

/** Stops the build with one sentence and no stack trace. */
function stop(sentence: string): never {
  throw Object.assign(new Error(sentence), { stack: sentence });
}

function supported(api: TypeScript | undefined, program: ts.Program): TypeScript {
  if (typeof program?.getTypeChecker !== "function")
    stop(`typewire needs the whole program: remove "type" from its plugin entry.`);
  if (!api)
    stop("typewire needs the compiler that made the program: call it as transformer(program, options, { ts }).");
  const [major, minor] = api.version.split(".").map(Number);
  if (major > 6) stop(`TypeScript ${api.version} takes no transformers: build with \`typewire build\`.`);
  if (major < 4 || (major === 4 && minor < 9))
    stop(`typewire needs TypeScript 4.9 or later, and this is ${api.version}.`);
  return api;
}

/**
 * The compiler plugin. ts-patch and ttypescript call it; a tool that takes custom transformers can call it too.
 *
 * @example
 * program.emit(undefined, undefined, undefined, false, { before: [transformer(program, {}, { ts })] });
 */
function transformer(
  program: ts.Program,
  options: object | undefined,
  extras: Extras,
): ts.TransformerFactory<ts.SourceFile>;
function transformer(
  program: ts.Program,
  host: ts.CompilerHost | undefined,
  options: object,
  extras: Extras,
): ts.Program;
function transformer(program: ts.Program, second?: object, third?: object, fourth?: Extras): unknown {
  const extras: Extras = fourth ?? third ?? {};
  const api = supported(extras.ts, program);
  if (isWired(program)) return fourth ? program : unchanged;
  const partial = partialTransformer(api, program);
  if (partial) return fourth ? emitWith(program, partial) : once(partial);
  if (fourth) return transformProgram(new ClassicBuild(api, program, third, second as ts.CompilerHost));
  if (!builds.has(program)) builds.set(program, new ClassicBuild(api, program, second));
  return once(transformSources(builds.get(program)!, extras));
}

export = transformer;
