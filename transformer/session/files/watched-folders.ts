// Bundlers learn of a new injectable by watching folders, and each has its own idea of what that covers.
import { existsSync, readdirSync } from "node:fs";
import { leavesFolder, relativePath, resolvePath, withSlashes } from "../../model/source/paths";

/** Without those that the wildcards of a tsconfig pass over. */
function subfolders(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .filter((entry) => entry.isDirectory() && entry.name !== "node_modules" && !entry.name.startsWith("."))
      .map((entry) => `${folder}/${entry.name}`);
  } catch {
    return [];
  }
}

const holds = (folder: string, path: string): boolean => !leavesFolder(relativePath(folder, path));

/** For a watcher that looks at one level: the folders and all below them. */
export function everyFolder(folders: readonly string[]): string[] {
  return folders.flatMap((folder) => [folder, ...everyFolder(subfolders(folder))]);
}

/**
 * For a watcher that goes down by itself. It must not see the bundler's own output, or each build would start the
 * next, nor crawl installed packages. So a folder that holds either gives way to its other subfolders.
 */
export function foldersWithout(folders: readonly string[], outputs: readonly string[]): string[] {
  const written = outputs.map((output) => resolvePath(withSlashes(process.cwd()), output));
  return folders.flatMap((folder) => {
    if (written.includes(folder)) return [];
    const mixed = written.some((output) => holds(folder, output)) || existsSync(`${folder}/node_modules`);
    return mixed ? foldersWithout(subfolders(folder), written) : [folder];
  });
}
