// The packages of a workspace of npm, Yarn, Bun or pnpm.
import { readdirSync } from "node:fs";
import path from "node:path";
import { parseDocument } from "yaml";
import { kindOf, readText } from "../../../session/files/disk";

function foldersIn(folder: string): string[] {
  const entries = kindOf(folder) === "folder" ? readdirSync(folder, { withFileTypes: true }) : [];
  return entries.filter((item) => item.isDirectory() && !/^(\.|node_modules$)/.test(item.name)).map(({ name }) => name);
}

function matching(folder: string, [part, ...rest]: readonly string[]): string[] {
  if (part === undefined) return kindOf(path.join(folder, "package.json")) ? [folder] : [];
  const below = (names: readonly string[], parts: readonly string[]): string[] =>
    names.flatMap((name) => matching(path.join(folder, name), parts));
  if (part === "**") return [...matching(folder, rest), ...below(foldersIn(folder), [part, ...rest])];
  if (!part.includes("*")) return below([part], rest);
  const pattern = new RegExp(`^${part.replace(/[^\w*]/g, "\\$&").replaceAll("*", ".*")}$`);
  return below(
    foldersIn(folder).filter((name) => pattern.test(name)),
    rest,
  );
}

/** Their folders, from the root's. `workspaces` is that member of the root's package.json. */
export function membersOf(root: string, workspaces: unknown): string[] {
  const settings: unknown = workspaces ?? parseDocument(readText(path.join(root, "pnpm-workspace.yaml")) ?? "").toJS();
  const listed = Array.isArray(settings) ? settings : (settings as { packages?: unknown } | null)?.packages;
  const found = new Set<string>();
  for (const pattern of Array.isArray(listed) ? listed.map(String) : []) {
    for (const folder of matching(root, pattern.replace(/^!/, "").split("/"))) {
      const name = path.relative(root, folder).replaceAll(path.sep, "/");
      if (pattern.startsWith("!")) found.delete(name);
      else if (name) found.add(name);
    }
  }
  return [...found].sort();
}
