import { existsSync } from "node:fs";

/** A fault in the movie data, which the user can mend. */
export class DataError extends Error {}

export function existingFile(path: string): string {
  if (!existsSync(path)) throw new DataError(`There is no file ${path}. Create it with: npm run data`);
  return path;
}
