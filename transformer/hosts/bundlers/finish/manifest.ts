// The manifest of a library that a bundler builds.
import path from "node:path";
import { folderOf, leavesFolder, relativePath, withSlashes } from "../../../model/source/paths";
import type { Session } from "../../../session";
import { readText } from "../../../session/files/disk";

const holds = (folder: string, file: string): boolean => !leavesFolder(relativePath(folder, file));

function stringsIn(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(stringsIn) : [];
}

/** The package.json of a project names a file in the folder, or takes typewire from the package's user. */
function isPublished(output: string, folder: string): boolean {
  let json: Record<string, Record<string, unknown> | undefined>;
  try {
    json = JSON.parse(readText(`${folder}/package.json`)!) as typeof json;
  } catch {
    return folder !== "" && isPublished(output, folderOf(folder));
  }
  const entries = stringsIn([json.exports, json.main, json.module, json.types, json.typings]);
  const named = entries.some((entry) => holds(output, withSlashes(path.join(folder, entry))));
  return named || json.peerDependencies?.typewire !== undefined;
}

export function isLibrary({ compiler }: Session, output: string): boolean {
  return isPublished(withSlashes(path.resolve(output)), compiler.directory);
}

/** The text of the typewire.json of a folder, into which `files` of the project were bundled. */
export function manifestOf(session: Session, output: string, files: ReadonlySet<string>): string | undefined {
  // The project's tests and the bundler's own configuration have no say in the layout of the output.
  let rootDir = folderOf([...files][0]);
  for (const file of files) while (rootDir && !holds(rootDir, file)) rootDir = folderOf(rootDir);
  return session.manifestIn(withSlashes(path.resolve(output)), rootDir);
}
