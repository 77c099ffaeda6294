import path from "node:path";
import { kindOf } from "./disk";

const SOURCES_OF: Readonly<Record<string, readonly string[]>> = {
  ".js": [".ts", ".tsx"],
  ".jsx": [".tsx"],
  ".mjs": [".mts"],
  ".cjs": [".cts"],
};

/** The TypeScript file that the compiler takes a path for: `db.js` or `db` is `db.ts`, and `db` may be `db/index.ts`. */
export function sourceAt(target: string): string | undefined {
  const extension = path.extname(target);
  const replaced = SOURCES_OF[extension]?.map((source) => target.slice(0, -extension.length) + source);
  const added = [".ts", ".tsx", "/index.ts", "/index.tsx"].map((end) => path.normalize(target + end));
  return (replaced ?? added).find((file) => kindOf(file) === "file");
}

export const isRelative = (specifier: string): boolean => /^\.\.?(\/|$)/.test(specifier);

/** The same for a relative import in the file `importer`. */
export function sourceFor(specifier: string, importer: string): string | undefined {
  return isRelative(specifier) ? sourceAt(path.join(path.dirname(importer), specifier)) : undefined;
}
