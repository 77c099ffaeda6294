// What git knows of the project. A project need not be in a repository.
import { spawnSync } from "node:child_process";

/** The NUL-separated output of a git command, or nothing if git is missing or the folder is in no repository. */
function git(folder: string, ...args: string[]): string[] | undefined {
  const { status, stdout } = spawnSync("git", args, { cwd: folder, encoding: "utf8", maxBuffer: 1 << 28 });
  return status === 0 ? stdout.split("\0").filter(Boolean) : undefined;
}

/** The files under a folder that are changed or untracked. Installed packages do not count. */
export function uncommittedFiles(folder: string): string[] {
  const entries = git(folder, "status", "--porcelain", "-z", "--no-renames", "--", ".") ?? [];
  return entries.map((entry) => entry.slice(3)).filter((file) => !file.split("/").includes("node_modules"));
}

/** The ignored files and folders under a folder, relative to it. A folder ends with a slash. */
export function ignoredPaths(folder: string): Set<string> {
  return new Set(git(folder, "ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory"));
}
