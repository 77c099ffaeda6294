// `import` of a TypeScript file, for both kinds of hook.
import { existsSync } from "node:fs";
import type { LoadFnOutput } from "node:module";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { isRelative } from "../../session/import-resolver";
import { isTypeScript } from "../../session/projects";
import { facadeOf } from "./facade";
import { compile, formatOf, isUndeclared } from "./formats";
import { importedFile } from "./project";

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

/** What to resolve in place of an import's specifier: the file that the compiler takes it for. */
export function sourceSpecifier(specifier: string, parentUrl: string | undefined): string {
  const parent = sourceOfUrl(parentUrl);
  const [file, query] = parent ? target(specifier, parent) : [];
  if (!parent || !file) return specifier;
  const peers = isTypeScript(file) && isUndeclared(file) && isUndeclared(parent);
  return pathToFileURL(file).href + (query || (peers && formatOf(file) === "commonjs" ? AS_MODULE : ""));
}

/** Node resolves the entry file with no parent. */
export function noteResolved(url: string, parentUrl: string | undefined): void {
  if (parentUrl === undefined) entry = url;
}

export function loadSource(file: string, url: string): LoadFnOutput {
  const use = { main: url === entry, asModule: url.endsWith(AS_MODULE) };
  const source = formatOf(file) === "module" ? compile(file) : facadeOf(file, use);
  return { format: "module", source, shortCircuit: true };
}
