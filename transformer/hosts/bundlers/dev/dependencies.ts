// For a bundler that runs a loader again only when something that the loader has named changes. A file's edits may follow
// from any other file of its project, and from one that is not there yet.
import path from "node:path";
import { foldersWithout } from "../../../session/files/watched-folders";
import type { Projects } from "../../../session/projects";

export interface Dependent {
  addDependency(file: string): void;
  addContextDependency(folder: string): void;
}

export interface Dependencies {
  readonly folders: readonly string[];
  /** Those that are in none of the folders. */
  readonly files: readonly string[];
}

export function dependenciesOf(projects: Projects, outputs: readonly string[]): Dependencies {
  const inside = (folders: readonly string[], item: string): boolean =>
    folders.some((folder) => item.startsWith(`${folder}/`));
  const folders = foldersWithout(projects.watchedFolders(), outputs).filter((folder) => !inside(outputs, folder));
  const elsewhere = (file: string): boolean => !inside(folders, file) && !inside(outputs, file);
  return { folders, files: projects.watchedFiles().filter(elsewhere) };
}

export function dependOn({ folders, files }: Dependencies, dependent: Dependent): void {
  for (const folder of folders) dependent.addContextDependency(path.normalize(folder));
  for (const file of files) dependent.addDependency(path.normalize(file));
}
