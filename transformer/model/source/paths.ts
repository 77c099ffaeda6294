// Paths as compilers give them: absolute, with forward slashes, perhaps with a drive letter. Node's own functions would
// read them by the rules of the machine, and the same sources must give the same output everywhere.
import { posix } from "node:path";

export function withSlashes(path: string): string {
  return path.replaceAll("\\", "/");
}

export function folderOf(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf("/"), 0));
}

/** `path` resolved against `folder`, with no slash at its end. */
export function resolvePath(folder: string, path: string): string {
  // Most paths are as they should be already.
  if (path[0] === "/" && !/\\|\/\.{0,2}(\/|$)/.test(path)) return path;
  const written = withSlashes(path);
  const whole = /^([a-z]:)?\//i.test(written) ? written : `${folder}/${written}`;
  // A network path keeps both of its leading slashes.
  return (whole.startsWith("//") ? "/" : "") + posix.normalize(whole).replace(/\/$/, "");
}

/** The way from a folder to a path, spelled as `path` spells it. */
export function relativePath(folder: string, path: string, caseSensitive = true): string {
  const from = folder.replace(/\/$/, "").split("/");
  const to = path.split("/");
  const same = (a: string, b: string): boolean => a === b || (!caseSensitive && a.toLowerCase() === b.toLowerCase());
  let shared = 0;
  while (shared < from.length && shared < to.length && same(from[shared], to[shared])) shared++;
  return [...from.slice(shared).map(() => ".."), ...to.slice(shared)].join("/");
}

/** Equal for two spellings of one path. */
export function pathKey(path: string, caseSensitive: boolean): string {
  return caseSensitive ? path : path.toLowerCase();
}

export function leavesFolder(relative: string): boolean {
  return relative === ".." || relative.startsWith("../");
}

/** Whether a relative path names a test or a mock. */
export function isTestPath(relative: string): boolean {
  return /(^|\/)(__tests__|__mocks__)\/|\.(test|spec)\.[^/]*$/.test(relative);
}

/** Whether a path names a file of test cases, and not one of their helpers. */
export function isTestCasePath(path: string): boolean {
  return /[._-](test|spec|cy)\.[^/]*$/.test(path);
}

/** Whether a relative path is one that some runner takes for a test. `ab-test.ts` and `api-spec.ts` may be none. */
export function mayBeTestPath(relative: string): boolean {
  return /(^|[/._-])(tests?|specs?|e2e|cy)[/._-]/.test(relative);
}

/** An order that depends on no locale. */
export function byCodeUnit(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

export const isTypeScript = (file: string): boolean => /\.([cm]?ts|tsx)$/.test(file);

/** Whether an import names a file by a path from its importer. */
export const isRelative = (specifier: string): boolean => /^\.\.?(\/|$)/.test(specifier);
