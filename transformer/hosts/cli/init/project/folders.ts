// How paths lie to one another.
import path from "node:path";

/** A folder and those above it, the nearest first. */
export function ancestors(folder: string): string[] {
  return folder === path.dirname(folder) ? [folder] : [folder, ...ancestors(path.dirname(folder))];
}

/** Whether a path is a folder, or lies below it. */
export function isWithin(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative.split(path.sep)[0] !== ".." && !path.isAbsolute(relative);
}
