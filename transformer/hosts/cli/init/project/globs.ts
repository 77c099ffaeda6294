// Glob patterns, as tsconfig files, .gitignore files, workspaces and test runners write them.
import { readdirSync } from "node:fs";
import path from "node:path";
import { withSlashes } from "../../../../model/source/paths";
import { kindOf } from "../../../../session/files/disk";

export const isGlob = (text: string): boolean => /[*?{[]|[@+]\(/.test(text);

const TOKEN = /\*\*\/|\/?\*\*$|([?*+@])\(([^()]*)\)|\{([^{}]*)\}|\[([!^]?)([\w.-]+)\]|[^]/g;

function sourceOf(glob: string): string {
  const either = (choices: readonly string[]): string => `(?:${choices.map(sourceOf).join("|")})`;
  return glob.replace(TOKEN, (token, repeat?: string, group?: string, braces?: string, not?: string, set?: string) => {
    if (group !== undefined) return either(group.split("|")) + (repeat === "@" ? "" : repeat);
    if (braces !== undefined) return either(braces.split(","));
    if (set !== undefined) return `[${not && "^"}${set}]`;
    if (token === "**/") return "(?:.*/)?";
    if (token === "**") return ".*";
    if (token === "/**") return "(?:/.*)?";
    return token === "*" ? "[^/]*" : token === "?" ? "[^/]" : token.replace(/[^\w/]/, "\\$&");
  });
}

/** Gives a test of absolute paths. A pattern that names a folder also matches all that is in it, if `deep`. */
export function matcher(patterns: readonly string[], folder: string, deep = false): (file: string) => boolean {
  const tests = patterns.flatMap((pattern) => {
    const relative = withSlashes(path.relative(folder, path.resolve(folder, pattern)));
    if (!relative) return deep ? /^(?!\.\.\/)/ : /^$/;
    try {
      return new RegExp(`^${sourceOf(relative)}${deep ? "(?:/.*)?" : ""}$`);
    } catch {
      // A range that runs backwards matches nothing.
      return [];
    }
  });
  return (file) => tests.some((test) => test.test(withSlashes(path.relative(folder, file))));
}

/** The files and folders below a folder, down to a depth, less node_modules and hidden folders. */
export function entriesUnder(folder: string, depth = Infinity): string[] {
  if (depth < 1) return [];
  try {
    return readdirSync(folder, { withFileTypes: true })
      .filter((entry) => entry.name !== "node_modules" && !(entry.isDirectory() && entry.name.startsWith(".")))
      .flatMap((entry) => {
        const file = path.join(folder, entry.name);
        return entry.isDirectory() ? [file, ...entriesUnder(file, depth - 1)] : [file];
      })
      .sort();
  } catch {
    return [];
  }
}

function expandOne(pattern: string, folder: string): string[] {
  const parts = pattern.replace(/(.)\/$/, "$1").split("/");
  const fixed = parts.findIndex(isGlob);
  if (fixed < 0) return [path.resolve(folder, pattern)].filter(kindOf);
  const base = path.resolve(folder, parts.slice(0, fixed).join("/"));
  const rest = parts.slice(fixed).join("/");
  return entriesUnder(base, rest.includes("**") ? Infinity : parts.length - fixed).filter(matcher([rest], base));
}

/** The files and folders that patterns name. One that starts with `!` takes its matches away. */
export function expand(patterns: readonly string[], folder: string): string[] {
  const negated = patterns.filter((pattern) => pattern.startsWith("!")).map((pattern) => pattern.slice(1));
  const isExcluded = matcher(negated, folder);
  const found = patterns.flatMap((pattern) => (pattern.startsWith("!") ? [] : expandOne(pattern, folder)));
  return [...new Set(found)].filter((file) => !isExcluded(file));
}
