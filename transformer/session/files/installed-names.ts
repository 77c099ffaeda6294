// typewire may be installed under another name, as with `"di": "npm:typewire@1"`.
import { aliasesIn } from "../../model/source/package";
import { folderOf, withSlashes } from "../../model/source/paths";
import { readText } from "./disk";

/** The names under which files in a folder may import typewire, by the package.json files in and above it. Aliases come first. */
export function installedNames(directory: string): string[] {
  const names: string[] = [];
  for (let folder = withSlashes(directory); folder; folder = folderOf(folder)) {
    try {
      names.push(...aliasesIn(JSON.parse(readText(`${folder}/package.json`) ?? "{}") as Record<string, unknown>));
    } catch {
      continue;
    }
  }
  return [...new Set([...names, "typewire"])];
}

/** Whether the `transform` of an entry in `compilerOptions.plugins` names typewire's. */
export function isOurTransformer(transform: unknown, directory: string): boolean {
  if (typeof transform !== "string" || !transform.endsWith("/transformer")) return false;
  return installedNames(directory).some((name) => transform === `${name}/transformer`);
}
