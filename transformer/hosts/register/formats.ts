// Whether a TypeScript file runs as an ES module or as CommonJS, and its code in that format.
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { compileFunction } from "node:vm";
import { SetUpError } from "../../session/set-up-error";
import type { ModuleFormat } from "../../session/engine";
import { isTypeScript } from "../../model/source/paths";
import { compileTo, importedFile } from "./project";

const packageTypes = new Map<string, ModuleFormat | undefined>();
/** Of the files whose package has no `type`. */
const detected = new Map<string, ModuleFormat>();
/** CommonJS is asked for more than once: for its syntax, for the names of its exports, and to run. */
const commonJs = new Map<string, string>();

const MODULE_SYNTAX = /^\s*(import\b\s*(?![\s(]|[\w$]+\s*=)|export\b\s*(?![\s=]))/m;

const COMMONJS_NAMES = /\b(require|exports|__dirname|__filename)\b/;

/** As CommonJS, a script's `import()` may be compiled to a `require`, which cannot wait. */
const readsAsModule = (text: string): boolean =>
  MODULE_SYNTAX.test(text) || (/\bimport\s*\(/.test(text) && !COMMONJS_NAMES.test(text));

function typeIn(folder: string): ModuleFormat | undefined {
  if (!packageTypes.has(folder)) {
    const manifest = path.join(folder, "package.json");
    const parent = path.dirname(folder);
    if (existsSync(manifest)) {
      const { type } = JSON.parse(readFileSync(manifest, "utf8").replace(/^\uFEFF/, "")) as { type?: string };
      packageTypes.set(folder, type === "module" || type === "commonjs" ? type : undefined);
    } else {
      packageTypes.set(folder, parent === folder ? undefined : typeIn(parent));
    }
  }
  return packageTypes.get(folder);
}

/** By the extension, else by `type` in the nearest package.json, which to Deno is `module` by default. */
function declaredFormat(file: string): ModuleFormat | undefined {
  if (file.endsWith(".mts")) return "module";
  if (file.endsWith(".cts")) return "commonjs";
  return typeIn(path.dirname(file)) ?? (process.versions.deno ? "module" : undefined);
}

function asCommonJs(file: string): string {
  if (!commonJs.has(file)) commonJs.set(file, compileTo("commonjs", file));
  return commonJs.get(file)!;
}

/** A file's errors wait until it is run. */
function tentativeCode(file: string): string {
  try {
    return asCommonJs(file);
  } catch (error) {
    if (error instanceof SetUpError) return "";
    throw error;
  }
}

/** It has top-level `await` or `import.meta`. */
function needsModule(code: string): boolean {
  if (!/\bawait\b|\bimport\.meta\b/.test(code)) return false;
  try {
    compileFunction(code.replace(/^#!/, "//"));
    return false;
  } catch {
    return true;
  }
}

/**
 * With no `type`, a file is CommonJS, unless it or a file that it leads to can only be an ES module. Then all of them
 * follow Node's rule, by which a file with `import` or `export` is one.
 */
function detect(start: string): void {
  const reached = new Set([start]);
  const bound = new Set<string>();
  for (const file of reached) {
    const code = tentativeCode(file);
    if (needsModule(code)) bound.add(file);
    for (const [, , specifier] of code.matchAll(/\brequire\((["'])(.+?)\1\)/g)) {
      const next = importedFile(specifier, file, "commonjs");
      if (!next || !isTypeScript(next) || declaredFormat(next)) continue;
      if (!detected.has(next)) reached.add(next);
      else if (detected.get(next) === "module") bound.add(file);
    }
  }
  for (const file of reached) {
    const isModule = bound.has(file) || (bound.size > 0 && readsAsModule(readFileSync(file, "utf8")));
    detected.set(file, isModule ? "module" : "commonjs");
  }
}

export function formatOf(file: string): ModuleFormat {
  const declared = declaredFormat(file);
  if (!declared && !detected.has(file)) detect(file);
  return declared ?? detected.get(file)!;
}

/** No extension and no package.json gives the file's format. */
export const isUndeclared = (file: string): boolean => !declaredFormat(file);

/** JavaScript in the file's own format, with its source map. A wiring error is thrown. */
export function compile(file: string): string {
  return formatOf(file) === "commonjs" ? asCommonJs(file) : compileTo("module", file, isUndeclared(file));
}
