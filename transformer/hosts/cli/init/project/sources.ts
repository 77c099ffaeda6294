// The TypeScript files that a command's arguments or a tool's settings name.
import path from "node:path";
import { kindOf, readText } from "../../../../session/files/disk";
import { asStrings, objectIn } from "../editing/json";
import { entriesUnder, expand } from "./globs";

/** TypeScript that runs, as opposed to declarations. */
export const isSource = (file: string): boolean => /\.([cm]?ts|tsx)$/.test(file) && !/\.d\.[cm]?ts$/.test(file);

/** The file that a TypeScript loader takes for a path, which may lack its extension or name a folder. */
export function fileAt(named: string): string | undefined {
  const withExtensions = (stem: string): string[] => [
    stem,
    ...[".ts", ".tsx", ".js", ".jsx", ".mts", ".mjs", ".cts", ".cjs"].map((extension) => stem + extension),
    ...["$1ts", "$1tsx"].map((extension) => stem.replace(/(\.[cm]?)jsx?$/, extension)),
  ];
  const mains = kindOf(named) === "folder" ? asStrings(objectIn(readText(path.join(named, "package.json"))).main) : [];
  return [named, ...[...mains, "index"].map((name) => path.join(named, name))]
    .flatMap(withExtensions)
    .find((file) => kindOf(file) === "file");
}

/** The sources that paths or globs name, with all those of a folder that is named. */
export function sourcesAt(patterns: readonly string[], folder: string): string[] {
  const named = patterns.filter((pattern) => pattern && !path.isAbsolute(pattern));
  return expand(named, folder)
    .flatMap((file) => (kindOf(file) === "folder" ? entriesUnder(file) : file))
    .filter(isSource);
}

/** The sources that are named one by one, as a bundle's entries are. */
export function entriesAt(names: readonly string[], folder: string): string[] {
  const files = names
    .filter((name) => /^[\w.]/.test(name) && !name.startsWith("..") && /[./]/.test(name))
    .flatMap((name) => (name.includes("*") ? expand([name], folder) : (fileAt(path.resolve(folder, name)) ?? [])));
  return files.filter(isSource);
}

/** The files below a folder that are named as TypeScript tests usually are. */
export function testsUnder(folder: string): string[] {
  const isTest = (file: string): boolean => /[.-](test|spec|cy)\.\w+$|(^|[\\/])__tests__[\\/]/.test(file);
  return entriesUnder(folder).filter((file) => isSource(file) && isTest(path.relative(folder, file)));
}

const RUNNER_MODULES = ["vitest", "@jest/globals", "@playwright/test", "node:test", "bun:test", "ava", "mocha"];

/** Leaves out the tests that import another runner than the one whose module is `own`. */
export function testsFor(own: string, tests: readonly string[]): string[] {
  const others = new RegExp(`from\\s*["'](${RUNNER_MODULES.filter((name) => name !== own).join("|")})["']`);
  return tests.filter((file) => !others.test(readText(file) ?? ""));
}
