// The components that the patterns of a tsconfig take in, for a compiler that lists only files of its own.
import { readdirSync } from "node:fs";
import { everyFolder } from "../files/watched-folders";
import { isComponent } from "./scripts";

/** A pattern also stands for all that is below what it matches. */
function matcher(patterns: readonly string[]): (path: string) => boolean {
  const wildcards: Record<string, string> = { "**/": "(?:[^/]+/)*", "*": "[^/]*", "?": "[^/]" };
  const expressions = patterns.map((pattern) => {
    const source = pattern.replace(/\*\*\/|[*?.+^${}()|[\]\\]/g, (part) => wildcards[part] ?? `\\${part}`);
    return new RegExp(`^${source}(?:/|$)`);
  });
  return (path) => expressions.some((expression) => expression.test(path));
}

function filesIn(folder: string): string[] {
  try {
    return readdirSync(folder).map((name) => `${folder}/${name}`);
  } catch {
    return [];
  }
}

/** The patterns are absolute, and `folders` holds their parts that have no wildcard. */
export function listComponents(
  folders: readonly string[],
  include: readonly string[],
  exclude: readonly string[],
): string[] {
  const [included, excluded] = [matcher(include), matcher(exclude)];
  const found = [...new Set(everyFolder(folders))].flatMap(filesIn).filter(isComponent);
  return found.filter((file) => included(file) && !excluded(file)).sort();
}
