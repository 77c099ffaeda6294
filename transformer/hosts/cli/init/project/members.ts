// The packages of a workspace of npm, Yarn, Bun or pnpm.
import path from "node:path";
import { kindOf, readText } from "../../../../session/files/disk";
import { parseYaml } from "../editing/parsers";
import { expand } from "./globs";

/** Gives their folders. `workspaces` is that member of the root's package.json. */
export function membersOf(root: string, workspaces: unknown): string[] {
  const pnpm = readText(path.join(root, "pnpm-workspace.yaml"));
  const settings: unknown = workspaces ?? (pnpm && parseYaml(pnpm).toJS());
  const listed = Array.isArray(settings) ? settings : (settings as { packages?: unknown } | null)?.packages;
  return expand(Array.isArray(listed) ? listed.map(String) : [], root)
    .filter((folder) => folder !== root && kindOf(path.join(folder, "package.json")))
    .sort();
}
