// From a path within a package to the path in a module id. The two rules agree on src/x.ts and dist/x.d.ts, so a package
// with no manifest has the same ids whether a program sees its sources or its declarations.
import type { Package } from "../model/source/package";

/** Folders that say which module format or compiler a copy of the declarations is for. */
const VARIANT_FOLDER = /^((dist|lib)[-_.])?(esm?|esm?\d+|cjs|mjs|commonjs|ts\d[\d.]*)$/;
/** Folders that say how a package was built, not what is in it. */
const OUTPUT_FOLDER = /^_?(dist|lib|build|out|src|types|typings|esm?|cjs|mjs|commonjs)([-_.]\w+)?$/;
/** What a bundler adds to the name of a shared chunk. A word in lower or camel case is no hash. */
const CHUNK_HASH = /(\.d)?-(?![A-Z]?[a-z-]{7,8}$|[A-Z]?[a-z]{2,}[A-Z][a-z]{2,}$)[\w-]{8}$/;

const isOutput = (folder: string): boolean => OUTPUT_FOLDER.test(folder) || VARIANT_FOLDER.test(folder);

/** Keeps the characters that structure an id out of a path. */
export function escapePart(text: string): string {
  return text.replace(/[\s<>()[\],|&"#%]/g, (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`);
}

export function stemOf(path: string): string {
  return path.replace(/\.d\.[cm]?ts$|\.[cm]?[jt]sx?$/, "");
}

/** No compiler option has a say, so that every tsconfig of a package gives the same ids. */
export function sourcePath(path: string, exists: (path: string) => boolean): string {
  const stem = stemOf(path);
  const extension = path.slice(stem.length);
  // x.mts and x.cts can stand beside x.ts and each other.
  const twins = /[cm]/.test(extension) ? [".ts", ".tsx", ".mts", ".cts"].filter((other) => other !== extension) : [];
  const name = twins.some((other) => exists(stem + other)) ? path : stem;
  if (name.startsWith("src/")) return name.slice("src/".length);
  return exists(`src/${path}`) ? `./${name}` : name;
}

function outputDepth(folders: readonly string[]): number {
  const depth = folders.findIndex((folder) => !isOutput(folder));
  return depth < 0 ? folders.length : depth;
}

/** The same for each module format, and for each version that leaves a file where it is among the sources. */
export function publishedPath({ mains }: Package, path: string): string {
  const parts = stemOf(path).split("/");
  const folders = parts.slice(0, -1);
  // The main entry shows where the output ends: beside dist/index.d.ts, dist/lib/ is a folder of the sources.
  const depths = mains.map((main) => {
    const around = main.split("/").slice(0, -1);
    const root = around.slice(0, outputDepth(around));
    return root.every((folder, at) => folder === folders[at]) ? root.length : 0;
  });
  let depth = Math.max(0, ...depths) || outputDepth(folders);
  while (depth < folders.length && VARIANT_FOLDER.test(folders[depth])) depth++;
  return parts.slice(depth).join("/").replace(CHUNK_HASH, "");
}

/** Two declaration files with the same variant are not copies of each other. */
export function variantOf(path: string): string {
  return [...path.split("/").filter((part) => VARIANT_FOLDER.test(part)), path.slice(stemOf(path).length)].join("/");
}

/** The package that `@types/scope__name` describes. */
export function describedName({ name }: Package): string {
  return name.replace(/^@types\/(?:(.+)__)?/, (_all, scope?: string) => (scope ? `@${scope}/` : ""));
}
