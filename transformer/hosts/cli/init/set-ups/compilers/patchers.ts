// ts-patch and ttypescript, which make the compiler run the plugins of a tsconfig.
import path from "node:path";
import { readText } from "../../../../../session/files/disk";
import { asObject, objectIn } from "../../editing/json";
import type { Json } from "../../editing/json";
import { ancestors } from "../../project/folders";
import type { Project } from "../../project/project";
import { Script } from "../../scripts/shell";
import { toolNamed } from "../../scripts/command";

/** The package.json files of a package and of the workspace above it. */
const manifestsOf = ({ folder }: Project): Json[] =>
  ancestors(folder).map((item) => objectIn(readText(path.join(item, "package.json"))));

/** Whether a script patches the installed compiler, so that `tsc` itself runs plugins. */
export function patchesCompiler(project: Project): boolean {
  return manifestsOf(project)
    .flatMap(({ scripts }) => Object.values(asObject(scripts)).map(String))
    .filter((text) => text.includes("ts-patch"))
    .map((text) => new Script(text).words)
    .some((words) =>
      words.some((word, at) => toolNamed(word) === "ts-patch" && /^(install|i|patch)$/.test(words[at + 1]?.value)),
    );
}

/** Whether the compiler may be patched in a way that the scripts do not show. */
export function mayBePatched(project: Project): boolean {
  return manifestsOf(project)
    .map(({ dependencies, devDependencies }) => ({ ...asObject(dependencies), ...asObject(devDependencies) }))
    .some((names) => "ts-patch" in names || "ttypescript" in names);
}

export const isPatchedCompiler = (name: unknown): boolean => /^(ts-patch\/compiler|ttypescript)\b/.test(String(name));

/** Why a patcher cannot serve a compiler, and what to do. */
export function mismatch(patcher: string, version: string | undefined, typescript: string): string[] | undefined {
  const major = Number.parseInt(typescript);
  if (major >= 7)
    return [
      `TypeScript ${typescript} takes no transformers, so ${patcher} cannot serve it.`,
      "Build with `typewire build`.",
    ];
  const wanted = major === 6 ? "ts-patch@4" : "ts-patch@3";
  const install = `Run \`npm install --save-dev ${wanted}\``;
  if (patcher === "ttypescript")
    return major > 4
      ? [`ttypescript cannot serve TypeScript ${typescript}.`, `${install}, and build with tspc.`]
      : undefined;
  if (version === undefined) return ["ts-patch is not installed.", `${install}.`];
  const fits = major === 6 ? Number.parseInt(version) >= 4 : Number.parseInt(version) === 3;
  return fits ? undefined : [`ts-patch ${version} does not serve TypeScript ${typescript}.`, `${install}.`];
}
