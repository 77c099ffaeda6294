// A package that is imported as TypeScript source is compiled by its own project. What its loads discover is in that
// project, and need not be in this program, so the check reads it from there.
import type { Compiler } from "../../compiler/compiler";
import type { FileFacts, ProjectFacts } from "../../model/facts";
import { folderOf } from "../../model/source/paths";

export type Analyse = (compiler: Compiler) => ProjectFacts;

/** As the hosts choose: the first that lists the file, of each tsconfig above it and those that it refers to. */
function projectOf(compiler: Compiler, file: string): string | undefined {
  const seen = new Set<string>();
  for (let folder = folderOf(file); folder && !folder.endsWith("/node_modules"); folder = folderOf(folder)) {
    const waiting = [`${folder}/tsconfig.json`];
    for (const tsconfig of waiting) {
      if (seen.has(tsconfig) || !compiler.fileExists(tsconfig)) continue;
      seen.add(tsconfig);
      const { roots, references } = compiler.listingOf(tsconfig);
      if (roots.includes(file)) return tsconfig;
      waiting.push(...references);
    }
  }
  return undefined;
}

/** The projects that are being analysed for another's sake. Packages may import each other. */
const open = new Set<string>();

/** The facts of the project that compiles a file, and of that project's libraries. */
export function siblingFacts(compiler: Compiler, file: string, analyse: Analyse): readonly FileFacts[] | undefined {
  const tsconfig = projectOf(compiler, file);
  if (tsconfig === undefined || open.has(tsconfig)) return undefined;
  const sibling = compiler.projectAt(tsconfig);
  // What is read through this compiler is watched.
  for (const path of [tsconfig, ...sibling.files()]) if (!path.includes("/node_modules/")) compiler.readFile(path);
  const { readFile, fileExists, listingOf, projectAt } = compiler;
  open.add(tsconfig);
  try {
    const { files, libraries } = analyse({ ...sibling, readFile, fileExists, listingOf, projectAt });
    return [...files, ...libraries];
  } finally {
    open.delete(tsconfig);
  }
}
