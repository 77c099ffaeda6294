// Finds the tsconfig file of a project, and typewire's entry in it.
import { realpathSync } from "node:fs";
import path from "node:path";
import { withSlashes } from "../../model/source/paths";
import { kindOf, readText } from "./disk";
import { isOurTransformer } from "./installed-names";
import { rootsOf } from "../engine";
import type { ProjectConfig, Toolchain } from "../engine";
import { SetUpError } from "../set-up-error";

/** As tsc does: `given` is a file or its folder, and with none the search goes up from `cwd`. */
export function findTsconfig(given: string | undefined, cwd: string): string {
  // Node and bundlers name a file by its real path, and so must the program.
  const found = (file: string): string => withSlashes(path.join(realpathSync(path.dirname(file)), path.basename(file)));
  if (given !== undefined) {
    const named = path.resolve(cwd, given);
    const file = kindOf(named) === "folder" ? path.join(named, "tsconfig.json") : named;
    if (kindOf(file) !== "file") throw new SetUpError(`There is no tsconfig file at ${file}.`);
    return found(file);
  }
  for (let folder = path.resolve(cwd); ; folder = path.dirname(folder)) {
    const file = path.join(folder, "tsconfig.json");
    if (kindOf(file) === "file") return found(file);
    if (folder === path.dirname(folder))
      throw new SetUpError(`There is no tsconfig.json in ${path.resolve(cwd)} or in a folder above it.`);
  }
}

export const TRANSFORMER = "typewire/transformer";

export function pluginEntry({ plugins, path: file }: ProjectConfig): object | undefined {
  return plugins.find((entry): entry is object =>
    isOurTransformer((entry as { transform?: unknown })?.transform, path.dirname(file)),
  );
}

/** A tsconfig with no files of its own, which only lists projects. */
export function isSolution(config: ProjectConfig): boolean {
  return !config.fileNames.length && config.references.length > 0;
}

export function mentionsTypewire(config: ProjectConfig): boolean {
  const imports = /["']typewire(\/(config|http|testing))?["']/;
  return rootsOf(config).some((file) => imports.test(readText(file) ?? ""));
}

/** The project that a tsconfig stands for. For a solution, such as Vite's templates have, it is the one that uses typewire. */
export function projectOf(toolchain: Toolchain, tsconfig: string): ProjectConfig {
  const config = toolchain.readConfig(tsconfig);
  if (!isSolution(config)) return config;
  const listed = config.references.map((file) => toolchain.readConfig(findTsconfig(file, ".")));
  const using = listed.filter(mentionsTypewire);
  // A project that another refers to is its library.
  const tops = using.filter((project) => !using.some((other) => other.references.includes(project.path)));
  if (tops.length <= 1) return tops[0] ?? using[0] ?? listed[0];
  const names = tops.map((project) => path.relative(path.dirname(tsconfig), project.path)).join(", ");
  throw new SetUpError(`${tsconfig} lists several projects that use typewire: name one of ${names}.`);
}
