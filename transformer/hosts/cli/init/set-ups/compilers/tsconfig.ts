// The plugin's entry. ts-patch runs typewire through it, and every other host reads its options.
import path from "node:path";
import { isOurTransformer } from "../../../../../session/files/installed-names";
import { TRANSFORMER } from "../../../../../session/files/tsconfig";
import { asObject, jsonText, valueAt, withItem, withValue } from "../../editing/json";
import { CannotEdit } from "../../editing/text";
import type { Plan } from "../../plan";
import { entriesUnder } from "../../project/globs";
import type { Project } from "../../project/project";
import { Tsconfig } from "../../project/tsconfigs";

const PLUGINS = ["compilerOptions", "plugins"];

export function hasEntry({ plugins, file }: Tsconfig): boolean {
  return plugins.some((entry) => isOurTransformer(asObject(entry).transform, path.dirname(file)));
}

function entryFor(project: Project): object {
  return {
    transform: TRANSFORMER,
    // ttypescript has no such option.
    ...(!project.uses("ttypescript") && { transformProgram: true }),
    ...(!project.isLibrary && { graph: "strict" }),
  };
}

/** Gives a tsconfig the entry, unless it has it already or inherits it. */
export function addEntry(plan: Plan, file: string): void {
  const entry = entryFor(plan.project);
  plan.edit(file, {
    summary: "has typewire's entry in compilerOptions.plugins",
    lines: [`"compilerOptions": { "plugins": [${jsonText(entry)}] }`],
    change(text) {
      const config = new Tsconfig(plan, file);
      if (hasEntry(config)) return text;
      if (valueAt(text, PLUGINS) !== undefined) return withItem(text, PLUGINS, entry);
      if (!config.complete) throw new CannotEdit("what it extends cannot be read, and may list plugins");
      // A list of plugins replaces the one that a tsconfig extends, so a new list must repeat it.
      return withValue(text, PLUGINS, [...config.plugins, entry]);
    },
  });
}

function newTsconfig(project: Project, inSrc: boolean): string {
  // These read a tsconfig too, and would now refuse code that they have so far checked by their own defaults.
  const strict = project.uses("ts-node", "ts-node-dev", "ts-jest") ? {} : { strict: true };
  const options = { target: "es2022", module: "nodenext", ...strict, skipLibCheck: true, sourceMap: true };
  const types = project.uses("@types/node") ? { types: ["node"] } : {};
  const folders = { rootDir: inSrc ? "src" : ".", outDir: "dist" };
  const lines = Object.entries({ ...options, ...types, ...folders, plugins: [entryFor(project)] }).map(
    ([name, value]) => `    "${name}": ${jsonText(value)}`,
  );
  return `{\n  "compilerOptions": {\n${lines.join(",\n")}\n  }${inSrc ? ',\n  "include": ["src"]' : ""}\n}\n`;
}

/** Makes a tsconfig.json where a package has none. It makes none that would hide one above, or cover those below. */
export function createTsconfig(plan: Plan): void {
  const { project } = plan;
  if (plan.findAbove(project.folder, ["tsconfig.json"])) return;
  const entries = entriesUnder(project.folder, 3);
  if (!project.exists("src") && entries.some((file) => path.basename(file) === "tsconfig.json")) return;
  const inSrc = project.exists("src") || !entries.some((file) => /(?<!\.config|\.d)\.[cm]?tsx?$/.test(file));
  const summary = `compiles ${inSrc ? "src/" : "the package"} into dist/`;
  plan.set(project.path("tsconfig.json"), summary, newTsconfig(project, inSrc));
}

/** The package's tsconfig.json, or if that only lists projects, those among them that hold the program's code. */
export function mainTsconfigs(plan: Plan): string[] {
  const file = plan.project.path("tsconfig.json");
  if (!plan.isFile(file)) return [];
  const config = new Tsconfig(plan, file);
  const listed = config.isSolution ? config.projects.map((item) => item.file) : [file];
  const code = listed.filter((name) => !/\.(node|vitest|test|spec)\.json$/.test(name));
  return code.length ? code : listed;
}
