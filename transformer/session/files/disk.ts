// Questions to the disk that never throw.
import { readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";

/** Gives nothing where a step throws. A cache that cannot be read or written only costs time. */
export function attempt<T>(step: () => T): T | undefined {
  try {
    return step();
  } catch {
    return undefined;
  }
}

export function kindOf(path: string): "file" | "folder" | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats && (stats.isDirectory() ? "folder" : "file");
  } catch {
    return undefined;
  }
}

/** A file's text as a compiler reads it: UTF-8, or UTF-16 with a byte order mark, and without the mark. */
export function readText(path: string): string | undefined {
  try {
    const bytes = readFileSync(path);
    const mark = bytes.length > 1 ? bytes.readUInt16BE() : 0;
    return new TextDecoder(mark === 0xfffe ? "utf-16le" : mark === 0xfeff ? "utf-16be" : "utf-8").decode(bytes);
  } catch {
    return undefined;
  }
}

/** The folder of the package that Node finds from a folder. */
export function installedFolder(name: string, folder: string): string | undefined {
  // Not every package exports its package.json.
  const candidates = (createRequire(`${folder}/`).resolve.paths(name) ?? []).map((modules) => `${modules}/${name}`);
  return candidates.find((candidate) => kindOf(`${candidate}/package.json`));
}
