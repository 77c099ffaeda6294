import { existsSync } from "node:fs";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { isTypeScript } from "../../session/projects";
import { isRelative, sourceAt } from "../../session/files/specifiers";

/** The path of the TypeScript file that a URL names, if it names one. */
export function sourceOfUrl(url: string | undefined): string | undefined {
  const file = url?.startsWith("file:") ? fileURLToPath(url) : undefined;
  return file !== undefined && isTypeScript(file) ? file : undefined;
}

/** What to resolve in place of an import's specifier: the source file, where a TypeScript file means one. */
export function sourceSpecifier(specifier: string, parentUrl: string | undefined): string {
  const parent = sourceOfUrl(parentUrl);
  if (!isRelative(specifier) || !parent) return specifier;
  // Discovery names a file by its path, which Node would misread as a URL if it holds `#`, `?` or `%`.
  const named = path.join(path.dirname(parent), specifier);
  if (isTypeScript(named) && existsSync(named)) return pathToFileURL(named).href;
  const url = new URL(specifier, parentUrl);
  const source = sourceAt(fileURLToPath(url));
  return source ? pathToFileURL(source).href + url.search + url.hash : specifier;
}
