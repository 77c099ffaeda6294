// `import` of a TypeScript file, for both kinds of hook.
import { existsSync, readFileSync } from "node:fs";
import type { LoadFnOutput, LoadHookContext } from "node:module";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { isRelative, isTypeScript } from "../../model/source/paths";
import { facadeOf } from "./facade";
import { compile, formatOf, isUndeclared } from "./formats";
import { importedFile, sourceInPlaceOf } from "./project";

/** On the URL of a file that runs as CommonJS, where its importer takes it for an ES module like itself. */
const AS_MODULE = "#as-module";

let entry: string | undefined;

/** The path of the TypeScript file that a URL names, if it names one. */
export function sourceOfUrl(url: string | undefined): string | undefined {
  const file = url?.startsWith("file:") ? fileURLToPath(url) : undefined;
  return file !== undefined && isTypeScript(file) ? file : undefined;
}

/** The file that a specifier names, and the query that follows its path. */
function target(specifier: string, parent: string): [file: string | undefined, query: string] {
  if (!isRelative(specifier)) return [importedFile(specifier, parent, "module"), ""];
  // Discovery names a file by its path, which Node would misread as a URL if it holds `#`, `?` or `%`.
  const named = path.join(path.dirname(parent), specifier);
  if (isTypeScript(named) && existsSync(named)) return [named, ""];
  const [, encoded, query] = /^([^?#]*)(.*)$/s.exec(specifier)!;
  return [importedFile(decodeURIComponent(encoded), parent, "module"), query];
}

/** For a path that JavaScript imports, that was computed, or that is the entry's. */
function standIn(specifier: string, parentUrl: string | undefined): string {
  if (!specifier.startsWith("file:") && !(isRelative(specifier) && parentUrl?.startsWith("file:"))) return specifier;
  const url = new URL(specifier, parentUrl);
  const source = sourceInPlaceOf(fileURLToPath(url));
  return source ? pathToFileURL(source).href + url.search : specifier;
}

/** What to resolve in place of an import's specifier: the file that the compiler takes it for. */
export function sourceSpecifier(specifier: string, parentUrl: string | undefined): string {
  const parent = sourceOfUrl(parentUrl);
  const [file, query] = parent ? target(specifier, parent) : [];
  if (!parent || !file) return standIn(specifier, parentUrl);
  const peers = isTypeScript(file) && isUndeclared(file) && isUndeclared(parent);
  return pathToFileURL(file).href + (query || (peers && formatOf(file) === "commonjs" ? AS_MODULE : ""));
}

/** Node resolves the entry file with no parent. */
export function noteResolved(url: string, parentUrl: string | undefined): void {
  if (parentUrl === undefined) entry = url;
}

/** The compiler allows an import of JSON with no attribute, and of its members by name. Node would refuse both. */
export function loadBareJson(url: string, { importAttributes }: LoadHookContext): LoadFnOutput | undefined {
  if (!/^file:[^?#]*\.json$/.test(url) || importAttributes?.type) return undefined;
  const text = readFileSync(fileURLToPath(url), "utf8").replace(/^\uFEFF/, "");
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new SyntaxError(`${fileURLToPath(url)}: ${(error as Error).message}`, { cause: error });
  }
  const names = Object.keys(Object(value)).filter((name) => /^[a-z_$][\w$]*$/i.test(name) && name !== "default");
  const members = names.map((name, at) => `const $${at} = all.${name}; export { $${at} as ${name} };`);
  const source = [`const all = JSON.parse(${JSON.stringify(text)});`, "export default all;", ...members].join("\n");
  return { format: "module", source, shortCircuit: true };
}

export function loadSource(file: string, url: string): LoadFnOutput {
  const use = { main: url === entry, asModule: url.endsWith(AS_MODULE) };
  const source = formatOf(file) === "module" ? compile(file) : facadeOf(file, use);
  return { format: "module", source, shortCircuit: true };
}
